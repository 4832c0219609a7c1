package dev.satchel.client.remotes.plain;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TaskGroup;
import java.util.Collection;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Shares work among the threads of one {@link SiteSession}. The first failure cancels the session. */
public record SessionWorkers(TaskGroup tasks) {

    public Cancellation cancellation() {
        return tasks.cancellation();
    }

    /** Returns, or throws, only once every thread has finished with its item. */
    public <T> void forEach(Iterator<? extends T> items, int threads, Consumer<T> work) {
        Supplier<Optional<T>> next = () -> {
            tasks.check();
            synchronized (items) {
                return items.hasNext() ? Optional.of(items.next()) : Optional.empty();
            }
        };
        Runnable worker = () -> {
            for (Optional<T> item = next.get(); item.isPresent(); item = next.get()) {
                work.accept(item.get());
            }
        };
        CompletableFuture.allOf(
                        Stream.generate(() -> tasks.run(worker)).limit(threads).toArray(CompletableFuture<?>[]::new))
                .join();
    }

    public <T> void forEach(Collection<? extends T> items, int threads, Consumer<T> work) {
        forEach(items.iterator(), Math.min(threads, items.size()), work);
    }
}
