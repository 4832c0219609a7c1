package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static dev.satchel.testkit.server.DataFiles.copy;
import static dev.satchel.testkit.server.DataFiles.packsIn;
import static dev.satchel.testkit.server.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A catalog that is behind its store, is a copy, or has been migrated away deletes nothing. */
class InStepTest {
    private static Path template;

    @TempDir
    Path folder;

    private Path data;
    private List<Path> packs;

    /** A server at revision 2, and its catalog as it was at revision 1. */
    @BeforeAll
    static void serveOnce(@TempDir Path temporary) {
        template = temporary;
        try (TestServer server = TestServer.startIn(template.resolve("data"))) {
            clientOf(server).begin().create("early", "early").commit();
            clientOf(server).newUser("ann", TokenRole.WRITE);
            server.stop();
            copy(server.data().resolve("catalog"), template.resolve("older"));
            server.start();
            clientOf(server).begin().create("late", "late").commit();
        }
    }

    @BeforeEach
    void moveWhole() {
        data = folder.resolve("data");
        copy(template.resolve("data"), data);
        packs = packsIn(data);
    }

    @Test
    void anOlderCatalogDeletesNothingUntilItIsAdopted() {
        copy(template.resolve("older"), data.resolve("catalog"));
        try (TestServer server = TestServer.startIn(data)) {
            assertThat(clientOf(server).text("early")).isEqualTo("early");
        }

        try (ServerData older = ServerData.open(ServerOptions.in(data))) {
            assertDeletesNothing(older, "behind its store");
            Notes notes = new Notes();
            ServerData.backUp(older.upkeep(), folder.resolve("backup"), notes);
            assertThat(notes.faults).singleElement().asString().contains("behind its store");
            assertThat(older.adopt().packs()).isEqualTo(1);
            assertThat(older.upkeep().sweep(true, UpkeepListener.NONE).bytesDeleted())
                    .isPositive();
        }
    }

    @Test
    void anOlderCatalogIsNoticedInAStoreOfTheFirstReleaseToo() throws IOException {
        copy(template.resolve("older"), data.resolve("catalog"));
        try (DirectoryStream<Path> notes =
                Files.newDirectoryStream(data.resolve("packs"), "satchel-{step,reached-*}")) {
            for (Path note : notes) {
                Files.delete(note);
            }
        }

        try (ServerData older = ServerData.open(ServerOptions.in(data))) {
            assertRefused(ProblemCode.WRONG_STATE, () -> older.upkeep().sweep(true, UpkeepListener.NONE));
            assertDeletesNothing(older, "does not name");
        }
    }

    @Test
    void aRunningServerNotesItsCommitsInTheStore() throws IOException {
        Path note = data.resolve("packs/satchel-step");
        String stopped = Files.readString(note);
        try (TestServer server = TestServer.startIn(data)) {
            String started = await().atMost(Duration.ofMinutes(1))
                    .until(() -> Files.readString(note), text -> !text.equals(stopped));

            clientOf(server).begin().create("more", "more").commit();

            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(Files.readString(note)).isNotEqualTo(started));
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void onceACopyHasServedOnTheSameStoreNeitherDeletes() throws IOException {
        Path fork = Files.createDirectory(folder.resolve("fork"));
        copy(data.resolve("catalog"), fork.resolve("catalog"));
        Files.createSymbolicLink(fork.resolve("packs"), data.resolve("packs"));
        try (TestServer server = TestServer.startIn(fork)) {
            clientOf(server).begin().create("only here", "only here").commit();
            assertThat(assertRefused(
                            ProblemCode.WRONG_STATE,
                            () -> server.running().upkeep().sweep(true, UpkeepListener.NONE)))
                    .hasMessageContaining("is a copy");
        }
        packs = packsIn(data);

        try (ServerData live = ServerData.open(ServerOptions.in(data))) {
            assertDeletesNothing(live, "Another copy");
            live.adopt();
            assertThat(live.upkeep().sweep(true, UpkeepListener.NONE).bytesDeleted())
                    .isPositive();
        }
    }

    @Test
    void aMigratedFolderIsNotServedAgainAndADestinationThatHasServedIsNotOverwritten() throws IOException {
        ServerOptions destination = ServerOptions.in(folder.resolve("new"));
        try (ServerData source = ServerData.open(ServerOptions.in(data))) {
            assertThat(source.migrate(destination, UpkeepListener.NONE).restored())
                    .isFalse();
            assertThat(source.migrate(destination, UpkeepListener.NONE).copied().packsCopied())
                    .isZero();
            assertRefused(ProblemCode.WRONG_STATE, source::upkeep);
            try (TestServer moved = TestServer.startIn(destination.data())) {
                clientOf(moved).call("DELETE", WireApi.token("ann"));
            }
            assertRefused(ProblemCode.ALREADY_EXISTS, () -> source.migrate(destination, UpkeepListener.NONE));
        }
        assertThat(assertRefused(ProblemCode.WRONG_STATE, () -> TestServer.startIn(data)))
                .hasMessageContainingAll("migrated", "server.catalog", "server adopt");

        DurableFiles.deleteTree(data.resolve("catalog"));
        DurableFiles.deleteTree(data.resolve("packs"));
        assertRefused(ProblemCode.WRONG_STATE, () -> TestServer.startIn(data));
    }

    private void assertDeletesNothing(ServerData opened, String cause) {
        Notes notes = new Notes();
        opened.upkeep().verify(true, notes);

        assertThat(notes.faults).singleElement().asString().contains(cause, "server adopt");
        assertThat(assertRefused(ProblemCode.WRONG_STATE, () -> opened.upkeep().sweep(true, UpkeepListener.NONE)))
                .hasMessageContainingAll(cause, "server adopt");
        assertThat(packsIn(data)).isEqualTo(packs);
    }
}
