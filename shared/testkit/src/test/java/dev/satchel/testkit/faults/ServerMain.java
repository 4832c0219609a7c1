package dev.satchel.testkit.faults;

import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.process.Puppet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The process of one server. Its arguments are its folder and port, and perhaps a catalog and a store. */
final class ServerMain {
    private ServerMain() {}

    public static void main(String[] arguments) throws IOException {
        Path data = Path.of(arguments[0]);
        ServerOptions options = ServerOptions.in(data)
                .withPort(Integer.parseInt(arguments[1]))
                .withAdminToken(TestServer.TOKEN)
                .withCatalog(arguments.length > 2 ? arguments[2] : null)
                .withStore(arguments.length > 2 ? arguments[3] : null);
        Puppet.obey(data, () -> {
            SatchelServer server = SatchelServer.start(options);
            return words -> List.of(server.uri());
        });
    }
}
