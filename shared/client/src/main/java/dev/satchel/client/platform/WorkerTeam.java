package dev.satchel.client.platform;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** The threads of one {@link TaskGroup#forEach}, whose number follows what is wanted. */
final class WorkerTeam<T> {
    /** One item can take minutes, so more threads may be wanted long before any thread is free to notice. */
    private static final Duration RECHECK = Duration.ofMillis(200);

    private final TaskGroup tasks;
    private final Iterator<? extends T> items;
    private final IntSupplier wanted;
    private final Consumer<T> work;
    private final Queue<CompletableFuture<?>> workers = new ConcurrentLinkedQueue<>();
    private int running;
    private boolean exhausted;

    WorkerTeam(TaskGroup tasks, Iterator<? extends T> items, IntSupplier wanted, Consumer<T> work) {
        this.tasks = tasks;
        this.items = items;
        this.wanted = wanted;
        this.work = work;
    }

    void runToEnd() {
        addWorkerIfWanted();
        CompletableFuture<?> all = CompletableFuture.completedFuture(null);
        for (CompletableFuture<?> next = workers.poll(); next != null; next = workers.poll()) {
            while (!hasEndedSoon(next)) {
                addWorkerIfWanted();
            }
            all = CompletableFuture.allOf(all, next);
        }
        all.join();
    }

    private static boolean hasEndedSoon(CompletableFuture<?> worker) {
        try {
            Uninterruptibles.getUninterruptibly(worker, RECHECK);
            return true;
        } catch (ExecutionException | TimeoutException e) {
            return worker.isDone();
        }
    }

    private synchronized void addWorkerIfWanted() {
        if (!exhausted && running < Math.max(1, wanted.getAsInt())) {
            running++;
            workers.add(tasks.run(this::workOn));
        }
    }

    private void workOn() {
        for (T item = next(); item != null; item = next()) {
            work.accept(item);
        }
    }

    /** Each thread that gets an item starts the next, so there are never more threads than items. */
    private synchronized @Nullable T next() {
        tasks.check();
        exhausted = exhausted || !items.hasNext();
        if (exhausted || running > Math.max(1, wanted.getAsInt())) {
            running--;
            return null;
        }
        T item = items.next();
        addWorkerIfWanted();
        return item;
    }
}
