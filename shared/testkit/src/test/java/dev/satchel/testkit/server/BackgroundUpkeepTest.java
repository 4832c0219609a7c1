package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static dev.satchel.testkit.server.DataFiles.damage;
import static dev.satchel.testkit.server.DataFiles.packsIn;
import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.upkeep.LocalUpkeep;
import dev.satchel.server.upkeep.StoreScrub;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The scrub and the sweep that a server runs by itself, and how they get past a restart. */
class BackgroundUpkeepTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Duration WEEK = Duration.ofDays(7);

    private final SteppedClock clock = new SteppedClock();

    @TempDir
    Path data;

    @Test
    void aServerFindsDamageThatNobodyHasRead() {
        byte[] content = randomBytes(1000, 1);
        try (TestServer server = TestServer.startIn(data, Map.of("server.scrub.interval", "100ms"))) {
            clientOf(server).begin().create("a", content).commit();
            damage(data, content);
            WireTransaction again = clientOf(server).begin().create("b", content);

            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(again.missing()).hasSize(1));
        }
    }

    @Test
    void aScrubGoesOnWhereItWasStoppedNamesWhatItFindsAndThenRests() {
        try (TestServer server = TestServer.startIn(data)) {
            for (int i = 0; i < 2; i++) {
                clientOf(server)
                        .begin()
                        .create("rotten" + i, randomBytes(1000, i))
                        .commit();
                damage(data, randomBytes(1000, i));
            }
            WireTransaction liar = clientOf(server).begin();
            StoredContent lie = new StoredContent(
                    liar.file(randomBytes(900_000, 9)).content().root(), Sha256.of(new byte[1]));
            liar.add(new Change.Put<>(
                            RemotePath.of("lie"), null, new StoredFile(lie, Instant.EPOCH, false), Metadata.NONE))
                    .commit();
        }
        List<String> faults = new ArrayList<>();

        // At one byte a second, it cannot get past one pack before it is stopped.
        for (int restart = 0; restart < 3; restart++) {
            Notes stopping = Notes.at("packs scrubbed", BackgroundUpkeepTest::stop);
            assertRefused(ProblemCode.CANCELLED, () -> scrub(1, stopping));
            faults.addAll(stopping.faults);
        }
        assertThat(faults).hasSize(2).doesNotHaveDuplicates().allMatch(fault -> fault.contains(".pack"));

        assertThat(scrub(1L << 40, new Notes()))
                .satisfiesExactly(
                        fault -> assertThat(fault).contains("'lie'", "SHA-256"),
                        fault -> assertThat(fault).contains("'rotten0'", "lost content"),
                        fault -> assertThat(fault).contains("'rotten1'", "lost content"));
        assertThat(scrub(1L << 40, new Notes())).isEmpty();
        clock.pass(WEEK.plusSeconds(1));
        assertThat(scrub(1L << 40, new Notes())).hasSize(5);
    }

    @Test
    void aScrubLeavesFilesThatArriveDuringARoundToTheNext() {
        try (Catalog catalog = DerbyCatalog.open(data.resolve("catalog"))) {
            StoreScrub scrub = new StoreScrub(catalog, new FolderStore(data.resolve("packs")), clock, WEEK, 1L << 40);
            StoredContent first = claim(catalog, 1);
            List<StoredContent> later = new ArrayList<>();

            scrub.run(Notes.at("digests proved", () -> later.add(claim(catalog, 2))));

            // Their content is not there, so a claim is dropped as soon as it is tried.
            assertThat(isClaimed(catalog, first)).isFalse();
            assertThat(later).singleElement().matches(content -> isClaimed(catalog, content));
            clock.pass(WEEK.plusSeconds(1));
            scrub.run(UpkeepListener.NONE);
            assertThat(later).noneMatch(content -> isClaimed(catalog, content));
        }
    }

    @Test
    void aSweepThatWasCutOffIsNotTakenForDone() {
        Settings daily = Settings.of(Map.of("server.sweep.interval", "never", "server.sweep.grace", "0s"));
        ServerOptions options =
                ServerOptions.in(data).withClock(clock).withSettings(daily).withAdminToken("secret");
        try (SatchelServer server = SatchelServer.start(options)) {
            new ProtocolClient(server.uri(), "secret")
                    .begin()
                    .create("a", "abandoned")
                    .stage()
                    .abort();
            clock.pass(WEEK);
            assertRefused(
                    ProblemCode.CANCELLED,
                    () -> server.upkeep().sweep(false, Notes.at("packs listed", BackgroundUpkeepTest::stop)));
        }
        clock.pass(Duration.ofMinutes(5));

        try (ServerData restarted = ServerData.open(options)) {
            LocalUpkeep upkeep = (LocalUpkeep) restarted.upkeep();
            assertThat(upkeep.routine(Duration.ofDays(1), UpkeepListener.NONE)).isPresent();
            assertThat(packsIn(data)).isEmpty();
            clock.pass(Duration.ofMinutes(5));
            assertThat(upkeep.routine(Duration.ofDays(1), UpkeepListener.NONE)).isEmpty();
        }
    }

    private List<String> scrub(long rate, Notes notes) {
        try (Catalog catalog = DerbyCatalog.open(data.resolve("catalog"))) {
            new StoreScrub(catalog, new FolderStore(data.resolve("packs")), clock, WEEK, rate).run(notes);
        }
        return notes.faults;
    }

    private static StoredContent claim(Catalog catalog, int seed) {
        Sha256 digest = Sha256.of(randomBytes(8, seed));
        StoredContent content = new StoredContent(new ChunkRef(digest, 900_000, 1), digest);
        catalog.update(tables -> tables.fileDigests().add(content));
        return content;
    }

    private static boolean isClaimed(Catalog catalog, StoredContent content) {
        return catalog.read(tables -> tables.fileDigests().verdictOn(content)).isPresent();
    }

    private static void stop() {
        throw ProblemCode.CANCELLED.exception("The server is stopping.");
    }
}
