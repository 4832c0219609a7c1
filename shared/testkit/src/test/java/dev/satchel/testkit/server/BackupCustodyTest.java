package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static dev.satchel.testkit.server.DataFiles.copy;
import static dev.satchel.testkit.server.DataFiles.damage;
import static dev.satchel.testkit.server.DataFiles.packsHolding;
import static dev.satchel.testkit.server.DataFiles.packsIn;
import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A backup never gives up a sound copy, and says what it lacks. */
class BackupCustodyTest {
    private static final byte[] THESIS = randomBytes(1000, 1);
    private static final byte[] NOTES = randomBytes(1000, 2);

    private static Path template;

    @TempDir
    Path folder;

    private Path backup;
    private TestServer server;

    /** A server with two files in one pack, and its backup. Copying them is quicker than making them. */
    @BeforeAll
    static void backUpOnce(@TempDir Path temporary) {
        template = temporary;
        try (TestServer first = TestServer.startIn(template.resolve("data"))) {
            clientOf(first)
                    .begin()
                    .create("thesis", THESIS)
                    .create("notes", NOTES)
                    .commit();
            ServerData.backUp(first.running().upkeep(), template.resolve("backup"), UpkeepListener.NONE);
        }
    }

    @BeforeEach
    void start() {
        backup = folder.resolve("backup");
        copy(template.resolve("backup"), backup);
        copy(template.resolve("data"), folder.resolve("data"));
        server = TestServer.startIn(folder.resolve("data"));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void keepsTheOnlySoundCopyThroughARepairAndASweepAtTheServer() {
        damage(server.data(), THESIS);
        server.running().upkeep().verify(true, UpkeepListener.NONE);
        server.running().upkeep().sweep(true, UpkeepListener.NONE);

        assertThat(backUp()).isEmpty();

        assertRestores();
    }

    @Test
    void keepsAPackThatARepairOfTheFirstReleaseForgotUntilTheServerIsMended() {
        server.stop();
        try (Catalog catalog = DerbyCatalog.open(server.data().resolve("catalog"))) {
            catalog.update(tables -> tables.packLives()
                    .after(null)
                    .forEach(pack -> tables.packLives().retire(pack, Instant.EPOCH)));
        }
        server.start();
        List<Path> kept = packsIn(backup);

        assertThat(backUp()).singleElement().asString().contains("The server has lost content");
        assertThat(packsIn(backup)).isEqualTo(kept);
        copy(backup, folder.resolve("restored"));
        try (ServerData restored = ServerData.open(ServerOptions.in(folder.resolve("restored")))) {
            restored.upkeep().sweep(true, UpkeepListener.NONE);
            assertThat(restored.upkeep().verify(false, UpkeepListener.NONE).faults())
                    .isZero();
        }

        clientOf(server)
                .begin()
                .create("again/thesis", THESIS)
                .create("again/notes", NOTES)
                .commit();
        assertThat(backUp()).isEmpty();
        assertThat(packsIn(backup)).hasSize(1).isNotEqualTo(kept);
        assertRestores();
    }

    @Test
    void mendsItsOwnPackFromTheServerAlsoWhenEachIsDamagedElsewhere() {
        damage(backup, THESIS);
        assertThat(backUp()).isEmpty();
        assertThat(packsHolding(backup, THESIS)).isEqualTo(packsIn(backup)).hasSize(1);

        damage(backup, THESIS);
        damage(server.data(), NOTES);
        assertThat(backUp()).isEmpty();
        assertRestores();
    }

    @Test
    void goesOnPastDamageAndNamesTheFileThatItLacks() {
        byte[] lost = randomBytes(1000, 3);
        clientOf(server)
                .begin()
                .create("lost", lost)
                .create("spared", randomBytes(1000, 4))
                .commit();
        damage(server.data(), lost);

        assertThat(backUp()).singleElement().asString().contains("'lost'", "lost content");
        assertThat(packsHolding(backup, randomBytes(1000, 4))).hasSize(1);
    }

    @Test
    void goesOnPastAPackThatTheServerCannotReadAndFetchesItOnceItCan() throws IOException {
        byte[] lost = randomBytes(1000, 3);
        clientOf(server).begin().create("lost", lost).commit();
        clientOf(server).begin().create("spared", randomBytes(1000, 4)).commit();
        Path pack = packsHolding(server.data(), lost).get(0);
        Path aside = Files.move(pack, folder.resolve("aside"));
        // Reading a folder gives an I/O error. Its entry gives it a size on any file system.
        Path entry = Files.createDirectories(pack.resolve("entry"));

        assertThat(backUp()).singleElement().asString().contains("'lost'", "lost content");
        assertThat(packsHolding(backup, randomBytes(1000, 4))).hasSize(1);

        Files.delete(entry);
        Files.delete(pack);
        Files.move(aside, pack);
        assertThat(backUp()).isEmpty();
        assertThat(packsHolding(backup, lost)).hasSize(1);
    }

    @Test
    void staysAsItWasWhenASweepTakesAPackFromUnderIt() {
        clientOf(server).begin().create("later", "merged away").commit();
        ServerUpkeep upkeep = server.running().upkeep();
        upkeep.sweep(true, UpkeepListener.NONE);
        clientOf(server).begin().create("last", "merged too").commit();

        assertRefused(
                ProblemCode.WRONG_STATE,
                () -> ServerData.backUp(
                        upkeep, backup, Notes.at("packs copied", () -> upkeep.sweep(true, UpkeepListener.NONE))));

        assertRestores();
    }

    @Test
    void refusesARestoredServerEvenWhenTheLostCommitWasSentAgain() {
        clientOf(server).begin("repeated").create("a", "first time").commit();
        backUp();
        server.stop();
        copy(template.resolve("data"), server.data());
        server.start();
        assertRefused(ProblemCode.ALREADY_EXISTS, this::backUp);

        clientOf(server).begin("repeated").create("a", "second time").commit();

        assertRefused(ProblemCode.ALREADY_EXISTS, this::backUp);
        assertThat(packsHolding(backup, "first time".getBytes(UTF_8))).hasSize(1);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void isReadableOnlyByItsOwner() throws IOException {
        Files.setPosixFilePermissions(backup, PosixFilePermissions.fromString("rwxr-xr-x"));

        backUp();

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rwx------");
    }

    private List<String> backUp() {
        Notes notes = new Notes();
        ServerData.backUp(server.running().upkeep(), backup, notes);
        return notes.faults;
    }

    private void assertRestores() {
        try (TestServer restored = TestServer.startIn(backup)) {
            assertThat(clientOf(restored).read("thesis", null)).isEqualTo(THESIS);
            assertThat(clientOf(restored).read("notes", null)).isEqualTo(NOTES);
        }
    }
}
