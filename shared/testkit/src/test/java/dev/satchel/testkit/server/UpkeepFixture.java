package dev.satchel.testkit.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.store.PackStore;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.cluster.S3Proxy;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One server for a class of tests, each of which must leave it so that a sweep can empty its store. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class UpkeepFixture {
    static final Duration GRACE = Duration.ofHours(1);
    static final Duration EXPIRY = Duration.ofDays(7);
    static final Duration RETENTION = Duration.ofDays(30);

    final SteppedClock clock = new SteppedClock();
    ProtocolClient admin;
    ServerUpkeep upkeep;
    PackStore store;

    SatchelServer server;

    /** Says where the catalog and the store are, and opens a second way into the store. */
    abstract ServerOptions backend(ServerOptions options, Consumer<PackStore> store);

    @BeforeAll
    void start(@TempDir Path data) {
        Map<String, String> settings = new HashMap<>(S3Proxy.SERVER_SETTINGS);
        // So little memory that a sweep takes several rounds.
        settings.putAll(
                Map.of("server.retention", "30d", "server.sweep.interval", "never", "server.sweep.memory", "4 KiB"));
        server = SatchelServer.start(backend(ServerOptions.in(data), opened -> store = opened)
                .withAdminToken("secret")
                .withClock(clock)
                .withSettings(Settings.of(settings)));
        admin = new ProtocolClient(server.uri(), "secret");
        upkeep = server.upkeep();
    }

    @AfterAll
    void stop() {
        server.close();
        store.close();
    }

    @AfterEach
    void leavesNoByteOnceAllIsDeleted() {
        WireTransaction wipe = admin.begin();
        admin.paths("").stream().filter(path -> !path.contains("/")).forEach(path -> wipe.delete(path, true));
        wipe.commit();
        clock.pass(RETENTION);
        upkeep.sweep(true, UpkeepListener.NONE);
        assertThat(packs()).isEmpty();
    }

    List<PackStore.Item> packs() {
        List<PackStore.Item> packs = new ArrayList<>();
        store.forEach(packs::add);
        return packs;
    }

    long storedBytes() {
        return packs().stream().mapToLong(PackStore.Item::bytes).sum();
    }

    /** Leaves this content in the store with nothing that needs it. */
    void abandon(byte[] content) {
        admin.begin().create("abandoned", content).stage().abort();
    }

    void assertSound() {
        Notes notes = new Notes();
        upkeep.verify(false, notes);
        assertThat(notes.faults).isEmpty();
    }

    byte[] bytesOf(PackStore.Item pack) {
        return Io.get(() -> {
            try (InputStream in = store.read(pack.id(), 0, pack.bytes())) {
                return in.readAllBytes();
            }
        });
    }

    void flipByte(PackStore.Item pack, int position) {
        byte[] bytes = bytesOf(pack);

        bytes[position] ^= 1;
        store.delete(pack.id());
        write(pack.id(), bytes);
    }

    void write(long id, byte[] bytes) {
        try (PackStore.Draft draft = store.create(id)) {
            draft.write(bytes, 0, bytes.length);
            draft.finish();
        }
    }
}
