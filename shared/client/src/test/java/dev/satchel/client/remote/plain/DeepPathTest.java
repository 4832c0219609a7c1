package dev.satchel.client.remote.plain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.http.Crew;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.Notes;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The work is done on a stack that has no room for a frame to each folder. */
class DeepPathTest {
    private static final int DEPTH = 2040;
    private static final long STACK_BYTES = 160 << 10;

    @Test
    void aDeepTreeIsWalkedAndLookedInto() {
        Store store = new NestedFolders(DEPTH);
        List<Stored> found = new ArrayList<>();

        Optional<Stored> deepest = onASmallStack(() -> {
            store.walk(Stored.ROOT, found::add);
            return new Lookout(store).at(nested(DEPTH));
        });

        assertThat(found).hasSize(DEPTH).last().isEqualTo(deepest.orElseThrow());
    }

    @Test
    void aDeepFolderIsPlanned() {
        Change<Content> change = new Change.MakeFolder<>(nested(2000), null, Metadata.NONE);
        try (Crew crew = new Crew("test", Cancellation.never())) {
            Site.Traits traits = new Site.Traits(1, 1, Set.of(Site.Trait.REAL_FOLDERS));
            Visit visit = new Visit(new NestedFolders(1990), traits, new Workers(crew), new History());

            Planner.Plan plan = onASmallStack(() -> new Planner(
                            visit, TransactionId.random(), List.of(change), Ledger.EMPTY, new Digests(new NoNotes()))
                    .plan());

            assertThat(plan.cargo().folders()).hasSize(2000);
            assertThat(plan.waves().get(0)).extracting(Step::path).containsExactly(nested(1991));
        }
    }

    private static RemotePath nested(int depth) {
        return RemotePath.of("a/".repeat(depth));
    }

    private static <T> T onASmallStack(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(null, task, "small-stack", STACK_BYTES).start())
                .join();
    }

    private static final class NoNotes implements Notes {
        @Override
        public Optional<byte[]> get(String key) {
            return Optional.empty();
        }

        @Override
        public void forEach(String prefix, BiConsumer<String, byte[]> note) {}

        @Override
        public void putAll(Map<String, byte[]> notes) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void removeAll(String prefix) {
            throw new UnsupportedOperationException();
        }
    }

    /** Holds {@code a/a/a} and so on, and can only be listed. */
    private record NestedFolders(int depth) implements Store {
        @Override
        public Optional<Stored> stat(Stored folder, String name) {
            boolean holdsOne = (folder.location().length() + 1) / 2 < depth;
            return holdsOne && name.equals("a") ? folder.folder(name, Instant.EPOCH) : Optional.empty();
        }

        @Override
        public void list(Stored folder, Consumer<Stored> each) {
            stat(folder, "a").ifPresent(each);
        }

        @Override
        public RemoteStatus check() {
            throw new UnsupportedOperationException();
        }

        @Override
        public InputStream read(Stored file, long offset) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Stage stage(Delivery delivery, Workers workers) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Publisher publisher(Delivery delivery, Workers workers) {
            throw new UnsupportedOperationException();
        }
    }
}
