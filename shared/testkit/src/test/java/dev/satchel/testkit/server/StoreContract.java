package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.PackStore;
import dev.satchel.testkit.Io;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What every store does. */
interface StoreContract {
    /** An empty store that has not been claimed. */
    PackStore newStore();

    @Test
    default void givesBackAnyPartOfAPackAndEndsEarlyWhereThePackDoes() {
        byte[] pack = randomBytes(700_000, 1);
        try (PackStore store = claimed()) {
            write(store, Long.MIN_VALUE, pack);

            assertThat(read(store, Long.MIN_VALUE, 0, pack.length)).isEqualTo(pack);
            assertThat(read(store, Long.MIN_VALUE, 1000, 5)).isEqualTo(Arrays.copyOfRange(pack, 1000, 1005));
            assertThat(read(store, Long.MIN_VALUE, pack.length - 2, 9)).hasSize(2);
            assertThat(read(store, Long.MIN_VALUE, pack.length + 2, 9)).isEmpty();
            assertThat(store.size(Long.MIN_VALUE)).hasValue(pack.length);
        }
    }

    @Test
    default void leavesNothingOfADraftThatWasNotFinished() {
        try (PackStore store = claimed()) {
            try (PackStore.Draft draft = store.create(1)) {
                draft.write(new byte[9], 0, 9);
            }

            assertThat(store.size(1)).isEmpty();
            assertThatThrownBy(() -> read(store, 1, 0, 1)).isInstanceOf(DamagedException.class);
        }
    }

    @Test
    default void neverReplacesAPack() {
        try (PackStore store = claimed()) {
            write(store, 1, new byte[] {1});

            assertRefused(ProblemCode.UNAVAILABLE, () -> write(store, 1, new byte[] {2}));
            assertThat(read(store, 1, 0, 1)).containsExactly(1);
        }
    }

    @Test
    default void listsItsPacksToAVisitorWhoDeletesThem() {
        try (PackStore store = claimed()) {
            LongStream.of(-1, 2, 3).forEach(id -> write(store, id, new byte[(int) id + 5]));
            Map<Long, Long> sizes = new HashMap<>();

            store.forEach(item -> {
                sizes.put(item.id(), item.bytes());
                store.delete(item.id());
                store.delete(item.id());
            });

            assertThat(sizes).isEqualTo(Map.of(-1L, 4L, 2L, 7L, 3L, 8L));
            store.forEach(item -> fail("Still there: " + item));
        }
    }

    @Test
    default void belongsToOneCatalog() {
        try (PackStore store = newStore()) {
            assertRefused(ProblemCode.UNAVAILABLE, store::check);
            assertRefused(ProblemCode.INVALID_SETTING, () -> store.claim("has a store elsewhere", false));

            store.claim("ours", true);
            store.claim("ours", false);
            store.check();

            assertRefused(ProblemCode.INVALID_SETTING, () -> store.claim("theirs", true));
        }
    }

    private PackStore claimed() {
        PackStore store = newStore();
        store.claim("ours", true);
        return store;
    }

    private static void write(PackStore store, long id, byte[] bytes) {
        try (PackStore.Draft draft = store.create(id)) {
            draft.write(bytes, 0, bytes.length / 2);
            draft.write(bytes, bytes.length / 2, bytes.length - bytes.length / 2);
            draft.finish();
        }
    }

    private static byte[] read(PackStore store, long id, long start, long length) {
        return Io.get(() -> {
            try (InputStream in = store.read(id, start, length)) {
                return in.readAllBytes();
            }
        });
    }
}
