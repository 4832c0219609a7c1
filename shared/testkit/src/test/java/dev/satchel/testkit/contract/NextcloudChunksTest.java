package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.SeenRequest;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Apache with Nextcloud's folders. The link does the one thing that Apache does not: it joins the chunks. */
@Tag("interop")
class NextcloudChunksTest {
    private static final String UPLOADS = "remote.php/dav/uploads/ann";
    private static final long SIZE = 35L << 20;

    @Test
    void aLargeFileGoesOnInTheMiddle(@TempDir Path folder) {
        try (DavServer server = DavServer.apache("remote.php/dav/files/ann", UPLOADS);
                TestClient client =
                        TestClient.in(folder.resolve("home")).using(server.address(), server.credentials())) {
            Trial t = new Trial(
                    server,
                    client,
                    FileTree.at(folder.resolve("set")).randomFile("large", SIZE, 1),
                    folder.resolve("out"));
            t.link()
                    .always(
                            request -> request.pathEndsWith("/.file") && join(server.served(), request),
                            new Fault.Before(() -> {}));
            t.link().up().after(25 << 20, t.link()::cut);

            t.deliver(t.queueAll());

            t.assertSameAsLocal();
            assertThat(t.link().up().bytes()).isBetween(SIZE, SIZE + (11 << 20));
            assertThat(t.link().requests())
                    .filteredOn(request ->
                            request.method().equals("PUT") && request.target().contains(UPLOADS))
                    .hasSize(5)
                    .allSatisfy(request -> assertThat(request.headers())
                            .containsKey("destination")
                            .containsEntry("oc-total-length", Long.toString(SIZE)));
            assertThat(server.served().resolve(UPLOADS)).isEmptyDirectory();
        }
    }

    @Test
    void whereNoChunksAreTakenTheFileGoesInOnePiece(@TempDir Path folder) {
        try (DavServer server = DavServer.apache("remote.php/dav/files/ann");
                TestClient client =
                        TestClient.in(folder.resolve("home")).using(server.address(), server.credentials())) {
            Trial t = new Trial(
                    server,
                    client,
                    FileTree.at(folder.resolve("set")).randomFile("large", 11 << 20, 2),
                    folder.resolve("out"));

            t.deliver(t.queueAll());

            t.assertSameAsLocal();
        }
    }

    private static boolean join(Path served, SeenRequest move) {
        Path whole = served.resolve(move.target().substring(1));
        Io.run(() -> {
            try (Stream<Path> listing = Files.list(whole.getParent())) {
                List<Path> chunks =
                        listing.filter(Files::isRegularFile).sorted().toList();
                try (OutputStream out = Files.newOutputStream(whole)) {
                    for (Path chunk : chunks) {
                        Files.copy(chunk, out);
                    }
                }
            }
        });
        return true;
    }
}
