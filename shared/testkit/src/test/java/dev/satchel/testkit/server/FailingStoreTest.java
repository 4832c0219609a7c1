package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static dev.satchel.testkit.server.DataFiles.copy;
import static dev.satchel.testkit.server.DataFiles.packsIn;
import static dev.satchel.testkit.server.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.catalog.UpkeepProgressTable;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.upkeep.LocalUpkeep;
import dev.satchel.server.upkeep.StepGuard;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Upkeep on a store whose disk answers some requests with an error, as it does for a bad sector. */
class FailingStoreTest {
    private static final byte[] UNREADABLE = "on a bad sector".getBytes(UTF_8);
    private static final byte[] NEIGHBOUR = "in the same pack".getBytes(UTF_8);

    private static Path template;

    private BiPredicate<String, Object[]> fails = (method, arguments) -> false;
    private Path data;
    private Catalog catalog;
    private PackStore store;
    private StepGuard step;

    @BeforeAll
    static void serveOnce(@TempDir Path folder) {
        template = folder;
        try (TestServer server = TestServer.startIn(template)) {
            clientOf(server)
                    .begin()
                    .create("a", UNREADABLE)
                    .create("b", NEIGHBOUR)
                    .commit();
        }
    }

    @BeforeEach
    void open(@TempDir Path folder) {
        data = folder.resolve("data");
        copy(template, data);
        catalog = DerbyCatalog.open(data.resolve("catalog"));
        PackStore real = new FolderStore(data.resolve("packs"));
        store = (PackStore) Proxy.newProxyInstance(
                PackStore.class.getClassLoader(), new Class<?>[] {PackStore.class}, (proxy, method, arguments) -> {
                    if (fails.test(method.getName(), arguments)) {
                        throw ServerDisk.problem(new IOException("Input/output error"));
                    }
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw requireNonNull(e.getCause());
                    }
                });
        step = new StepGuard(catalog, store, "", Clock.systemUTC());
    }

    @AfterEach
    void close() {
        catalog.close();
    }

    @Test
    void aSweepDropsAPackWithABadSectorOnceItsChunkHasBeenSentAgain() {
        Path failing = failAndSendAgain();

        upkeep().sweep(true, UpkeepListener.NONE);

        assertThat(failing).doesNotExist();
        assertWhole();
    }

    @Test
    void aRepairReplacesSuchAPack() {
        failAndSendAgain();
        Notes notes = new Notes();

        upkeep().verify(true, notes);

        assertThat(notes.faults).singleElement().asString().contains("has been replaced");
        assertWhole();
    }

    @Test
    void aCopyThatCannotBeReadProvesNothingAndSoStopsNoUpload() {
        assertThat(new ChunkCopies(catalog, store).prove(failSector())).isFalse();
    }

    @Test
    void aStepThatTheStoreFailedToNoteIsNotedOnceItAnswers() throws IOException {
        step.keepUp();
        Path note = data.resolve("packs/satchel-step");
        String beforeCommit = Files.readString(note);
        // As after a commit, the newest revision is no longer that of the last step.
        catalog.update(tables -> {
            UpkeepProgressTable.Step last = tables.progress().step();
            tables.progress()
                    .replaceStep(last, new UpkeepProgressTable.Step(last.number(), last.token(), 0, Instant.EPOCH));
        });
        fails = (method, arguments) -> method.equals("writeNote");
        assertRefused(ProblemCode.UNAVAILABLE, step::keepUp);

        fails = (method, arguments) -> false;
        step.keepUp();

        assertThat(Files.readString(note)).isNotEqualTo(beforeCommit);
    }

    @Test
    void aBackupIsGivenAllOfAPackButTheChunkOnTheBadSector() throws IOException {
        ChunkLocation bad = failSector();
        byte[] expected = Files.readAllBytes(packsIn(data).get(0));
        Arrays.fill(expected, bad.start(), bad.end(), (byte) 0);

        try (InputStream pack = upkeep().pack(bad.pack(), Duration.ZERO)) {
            assertThat(pack.readAllBytes()).isEqualTo(expected);
        }
    }

    @Test
    void aStoreThatIsAwayDoesNotPassForADamagedPack() {
        long pack = locate(UNREADABLE).pack();
        fails = (method, arguments) -> method.equals("read") || method.equals("check");

        assertRefused(
                ProblemCode.UNAVAILABLE,
                () -> Io.get(() -> upkeep().pack(pack, Duration.ZERO).read()));
    }

    @Test
    void aStoreThatAwaitsAdoptionIsSearchedOnlyOnce() throws IOException {
        Path stray = Files.createDirectories(data.resolve("packs/00")).resolve("0000000000000000.pack");
        Files.copy(packsIn(data).get(0), stray);
        Files.setLastModifiedTime(stray, FileTime.from(Instant.EPOCH));
        // A store of the first release has no step.
        Files.delete(data.resolve("packs/satchel-step"));
        step.keepUp();
        assertRefused(ProblemCode.WRONG_STATE, step::require);

        fails = (method, arguments) -> method.equals("forEach") || method.equals("read");
        assertRefused(ProblemCode.WRONG_STATE, step::require);

        fails = (method, arguments) -> false;
        Files.delete(stray);
        step.require();
    }

    private ChunkLocation failSector() {
        ChunkLocation bad = locate(UNREADABLE);
        fails = (method, arguments) -> method.equals("read")
                && arguments[0].equals(bad.pack())
                && (long) arguments[1] < bad.end()
                && (long) arguments[1] + (long) arguments[2] > bad.start();
        return bad;
    }

    private Path failAndSendAgain() {
        Path pack = packsIn(data).get(0);
        assertThat(locate(NEIGHBOUR).pack()).isEqualTo(failSector().pack());
        Notes notes = new Notes();
        upkeep().verify(false, notes);
        assertThat(notes.faults).first().asString().contains("only copy of 1 damaged chunk");
        assertThat(notes.faults).last().asString().contains("'a'", "lost content");
        try (PackWriter writer = new PackWriter(store)) {
            writer.add(Sha256.of(UNREADABLE), UNREADABLE, 0, UNREADABLE.length);
            catalog.update(tables -> tables.packs().add(writer.finish()));
        }
        return pack;
    }

    private void assertWhole() {
        ContentReader contents = new ContentReader(catalog, store);
        assertThat(contents.read(locate(UNREADABLE))).isEqualTo(UNREADABLE);
        assertThat(contents.read(locate(NEIGHBOUR))).isEqualTo(NEIGHBOUR);
        assertThat(upkeep().verify(false, UpkeepListener.NONE).faults()).isZero();
    }

    private ChunkLocation locate(byte[] content) {
        return catalog.read(tables -> tables.packs().copies(List.of(Sha256.of(content))))
                .get(0);
    }

    private LocalUpkeep upkeep() {
        return new LocalUpkeep(
                catalog,
                store,
                step,
                new ScratchFolder(data.resolve("scratch")),
                new ServerDisk(data, 0),
                Settings.of(Map.of()),
                Clock.systemUTC());
    }
}
