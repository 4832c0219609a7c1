package dev.satchel.testkit.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("interop")
class TusJsClientTest {
    private static final int SIZE = 24 << 20;
    private static TestServer server;
    private Path file;

    @BeforeAll
    static void start(@TempDir Path data) {
        server = TestServer.startIn(data);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void makeFile(@TempDir Path work) {
        file = FileTree.at(work).randomFile("scan.bin", SIZE, 4).resolve("scan.bin");
    }

    @Test
    void resumesAfterItWasKilledAndTheServerRestarted() {
        String options =
                "\"chunkSize\": 5000000, \"metadata\": {\"filename\": \"resumed/scan.bin\", \"crew\": \"north\"}";
        long before = server.revision().number();

        assertThat(upload(options + ", \"dieAfter\": 12000000").exit()).isNotZero();
        server.stop();
        server.start();
        server.assertThat().isAtRevision(before);
        List<String> said = upload(options).output().lines().toList();

        assertThat(said).hasSize(2).endsWith("done");
        assertThat(Long.parseLong(said.get(0).replace("resumed at ", ""))).isBetween(10_000_000L, SIZE - 1L);
        server.assertThat()
                .isAtRevision(before + 1)
                .hasFile("resumed/scan.bin", file)
                .hasLabel("resumed/scan.bin", "crew", "north");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"parallelUploads\": 3",
                "\"uploadLengthDeferred\": true, \"chunkSize\": 7000000",
                "\"uploadDataDuringCreation\": true, \"overridePatchMethod\": true, \"chunkSize\": 9000000"
            })
    void usesTheExtensions(String options) {
        String name = options.split("\"")[1];

        assertThat(upload(options + ", \"metadata\": {\"filename\": \"" + name + "\"}")
                        .output())
                .isEqualTo("done\n");

        server.assertThat().hasFile(name, file);
    }

    private Programs.Result upload(String options) {
        return Programs.attempt(
                Programs.npmFolder(),
                "node",
                "tus-upload.cjs",
                server.uri() + "/tus/",
                server.token(),
                file,
                "{" + options + "}");
    }
}
