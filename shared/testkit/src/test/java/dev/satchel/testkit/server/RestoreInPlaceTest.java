package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static dev.satchel.testkit.server.DataFiles.copy;
import static dev.satchel.testkit.server.DataFiles.packsIn;
import static dev.satchel.testkit.server.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A backup that is put over a live folder brings its own step, and must still be seen to be behind. */
class RestoreInPlaceTest {
    private static Path live;
    private static Path backup;

    @TempDir
    Path data;

    @BeforeAll
    static void backUpAndGoOn(@TempDir Path folder) {
        live = folder.resolve("live");
        backup = folder.resolve("backup");
        try (TestServer server = TestServer.startIn(live)) {
            clientOf(server).begin().create("early", "early").commit();
            ServerData.backUp(server.running().upkeep(), backup, UpkeepListener.NONE);
            clientOf(server).begin().create("late", "late").commit();
        }
        // Looking after a backup must not use up its check.
        try (ServerData opened = ServerData.open(ServerOptions.in(backup))) {
            assertThat(opened.upkeep().verify(true, UpkeepListener.NONE).faults())
                    .isZero();
            opened.upkeep().sweep(true, UpkeepListener.NONE);
        }
    }

    @Test
    void aBackupOverALiveFolderDeletesNothingUntilItIsAdopted() throws IOException {
        copy(live, data);
        copy(backup.resolve("catalog"), data.resolve("catalog"));
        overlayPacks(backup);
        List<Path> packs = packsIn(data);

        try (ServerData unserved = ServerData.open(ServerOptions.in(data))) {
            assertAwaitsAdoption(unserved.upkeep());
        }
        try (TestServer server = TestServer.startIn(data)) {
            assertThat(clientOf(server).text("early")).isEqualTo("early");
            assertAwaitsAdoption(server.running().upkeep());
        }
        try (ServerData served = ServerData.open(ServerOptions.in(data))) {
            assertAwaitsAdoption(served.upkeep());
            assertThat(packsIn(data)).isEqualTo(packs);
            assertThat(served.adopt().packs()).isOne();
            assertThat(served.upkeep().sweep(true, UpkeepListener.NONE).bytesDeleted())
                    .isPositive();
        }
    }

    @Test
    void aPlainCopyOverALiveFolderDeletesNothingUntilItIsAdopted() throws IOException {
        copy(live, data);
        try (TestServer server = TestServer.startIn(data)) {
            clientOf(server).begin().create("latest", "latest").commit();
        }
        copy(live.resolve("catalog"), data.resolve("catalog"));
        overlayPacks(live);

        try (ServerData opened = ServerData.open(ServerOptions.in(data))) {
            assertAwaitsAdoption(opened.upkeep());
            assertThat(opened.adopt().packs()).isOne();
            assertThat(opened.upkeep().sweep(true, UpkeepListener.NONE).bytesDeleted())
                    .isPositive();
        }
    }

    @Test
    void aBackupInAnEmptyFolderSweepsWhatItsOwnServerLeaves() throws IOException {
        copy(backup, data);
        try (TestServer server = TestServer.startIn(data)) {
            Path stray = leaveWholePack();

            server.running().upkeep().sweep(true, UpkeepListener.NONE);

            assertThat(stray).doesNotExist();
        }
    }

    @Test
    void theNextBackupDeletesWhatAnInterruptedOneLeft(@TempDir Path source) throws IOException {
        copy(live, source);
        copy(backup, data);
        Path stray = leaveWholePack();
        Notes notes = new Notes();

        try (ServerData server = ServerData.open(ServerOptions.in(source))) {
            ServerData.backUp(server.upkeep(), data, notes);
        }

        assertThat(notes.faults).isEmpty();
        assertThat(stray).doesNotExist();
    }

    private Path leaveWholePack() throws IOException {
        Path folder = Files.createDirectories(data.resolve("packs/00"));
        return Files.copy(packsIn(data).get(0), folder.resolve("0000000000000000.pack"));
    }

    private void overlayPacks(Path from) throws IOException {
        try (Stream<Path> files = Files.walk(from.resolve("packs"))) {
            for (Path file : files.toList()) {
                Path target = data.resolve(from.relativize(file));
                if (!Files.isDirectory(target)) {
                    Files.copy(file, target, StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
    }

    private static void assertAwaitsAdoption(ServerUpkeep upkeep) {
        assertThat(assertRefused(ProblemCode.WRONG_STATE, () -> upkeep.sweep(true, UpkeepListener.NONE)))
                .hasMessageContainingAll("older copy", "server adopt");
    }
}
