package dev.satchel.testkit.contract;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.Revision;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

class SatchelContractTest extends RemoteContract {
    @Override
    Subject start(Path folder) {
        TestServer server = TestServer.startIn(folder);
        FaultyLink relay = FaultyLink.to(server.uri());
        return new Server(server, relay, RemoteAddress.parse(address(relay.uri())));
    }

    String address(URI server) {
        return server.toString();
    }

    private record Server(TestServer server, FaultyLink relay, RemoteAddress address) implements Subject {

        @Override
        public Credentials credentials() {
            return Credentials.of(server.token());
        }

        @Override
        public SortedMap<String, String> contents(String folder) {
            Revision now = server.revision();
            SortedMap<String, String> contents = new TreeMap<>();
            server.entries(now).forEach((path, entry) -> {
                if (path.startsWith(folder + "/")) {
                    contents.put(
                            path.substring(folder.length() + 1),
                            entry.isFolder()
                                    ? "folder"
                                    : server.sha256(path, now).toString());
                }
            });
            return contents;
        }

        @Override
        public void write(String path, String text) {
            server.rival().file(path, text).commit();
        }

        @Override
        public Optional<FaultyLink> link() {
            return Optional.of(relay);
        }

        @Override
        public void close() {
            relay.close();
            server.close();
        }
    }
}
