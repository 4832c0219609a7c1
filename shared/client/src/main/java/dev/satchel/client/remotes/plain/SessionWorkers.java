package dev.satchel.client.remotes.plain;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TaskGroup;
import java.util.Collection;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** Shares work among the threads of one {@link SiteSession}. The first failure cancels the session. */
public record SessionWorkers(TaskGroup tasks) {

    public Cancellation cancellation() {
        return tasks.cancellation();
    }

    /** Returns, or throws, only once every thread has finished with its item. */
    public <T> void forEach(Iterator<? extends T> items, IntSupplier threads, Consumer<T> work) {
        tasks.forEach(items, threads, work);
    }

    public <T> void forEach(Collection<? extends T> items, int threads, Consumer<T> work) {
        if (!items.isEmpty()) {
            forEach(items.iterator(), () -> Math.min(threads, items.size()), work);
        }
    }
}
