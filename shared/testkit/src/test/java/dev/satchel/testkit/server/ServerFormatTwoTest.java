package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens a server's data in format 2, catalog and store. The archive is never made again. It holds {@code sound.txt},
 * {@code rotten.txt} with its damage recorded, {@code large.txt} of several chunks, and the token {@code ann}.
 */
class ServerFormatTwoTest {
    @Test
    void hasItsFilesItsRecordOfDamageAndItsStep(@TempDir Path data) throws IOException {
        FileTree.at(data).unzip(getClass().getResourceAsStream("server-format-2.zip"));

        try (TestServer server = TestServer.startIn(data)) {
            ProtocolClient client = clientOf(server);
            WireTransaction mending = client.begin().create("copy", "this one has rotted");
            assertThat(mending.missing()).hasSize(1);
            mending.commit();
            server.running().upkeep().sweep(true, UpkeepListener.NONE);

            assertThat(client.text("sound.txt")).isEqualTo("sound");
            assertThat(client.text("rotten.txt")).isEqualTo("this one has rotted");
            assertThat(client.text("large.txt"))
                    .isEqualTo(IntStream.range(0, 120_000)
                            .mapToObj(row -> row + ",north\n")
                            .collect(joining()));
            assertThat(TokenInfo.PAGE.decode(client.call("GET", WireApi.TOKENS)).items())
                    .extracting(TokenInfo::name)
                    .containsExactly("ann");
            assertThat(server.running()
                            .upkeep()
                            .verify(false, UpkeepListener.NONE)
                            .faults())
                    .isZero();
        }
    }
}
