package dev.satchel.client.platform;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one transfer. The first task to fail cancels the others, and its failure is the one that is thrown.
 * No thread is ever interrupted, and none outlives {@link #close}. The caller bounds how many tasks it starts.
 */
public final class TaskGroup implements AutoCloseable {
    private final Cancellation cancellation = new Cancellation();
    private final Cancellation.Registration registration;
    private final AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();
    private final ExecutorService threads;

    public TaskGroup(String name, Cancellation outer) {
        threads = Executors.newCachedThreadPool(DaemonThreads.named(name));
        registration = outer.onCancel(cancellation::cancel);
    }

    public static boolean hasSucceeded(CompletableFuture<?> task) {
        return task.isDone() && !task.isCompletedExceptionally();
    }

    /** The cancellation that the tasks must check. The outer one cancels it, and so does a failure. */
    public Cancellation cancellation() {
        return cancellation;
    }

    /** Throws if the transfer has failed or been cancelled. */
    public void check() {
        cancellation.check();
    }

    /** Runs the calling thread's own share of the work, and throws the first failure of any thread. */
    public void lead(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            fail(e);
            Throwable first = requireNonNull(firstFailure.get());
            if (first instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) first;
        }
    }

    public CompletableFuture<?> run(Runnable task) {
        return supply(() -> {
            task.run();
            return true;
        });
    }

    /** The task always runs, even once the group has failed, so that it can release what it holds. */
    public <T> CompletableFuture<T> supply(Supplier<T> task) {
        Executor executor = work -> {
            try {
                threads.execute(work);
            } catch (RejectedExecutionException closing) {
                work.run();
            }
        };
        return CompletableFuture.supplyAsync(watched(task), executor);
    }

    /** Runs the task once {@code earlier} has succeeded. */
    public <T> CompletableFuture<T> after(CompletableFuture<?> earlier, Supplier<T> task) {
        return earlier.thenCompose(result -> supply(task));
    }

    /**
     * Works on each item, on as many threads at once as {@code threads} says at the time. Returns, or throws, only once every
     * thread has finished with its item.
     */
    public <T> void forEach(Iterator<? extends T> items, IntSupplier threads, Consumer<T> work) {
        new WorkerTeam<T>(this, items, threads, work).runToEnd();
    }

    public <T> T await(CompletableFuture<T> task) {
        return task.join();
    }

    @Override
    public void close() {
        cancellation.cancel();
        registration.close();
        threads.shutdown();
        try {
            threads.awaitTermination(1, TimeUnit.DAYS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private <T> Supplier<T> watched(Supplier<T> task) {
        return () -> {
            try {
                return task.get();
            } catch (RuntimeException | Error e) {
                fail(e);
                throw e;
            }
        };
    }

    private void fail(Throwable failure) {
        firstFailure.compareAndSet(null, failure);
        cancellation.cancel();
    }
}
