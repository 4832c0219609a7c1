package dev.satchel.scope;

import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;

/**
 * How a component finds the transaction that its caller began. Inject it; it cannot begin or end anything.
 *
 * <p>A transaction belongs to the thread that opened its scope, and follows work to another only through {@code wrap}.
 *
 * @param <C> the type of change
 */
public interface AmbientTransaction<C> {
    /** Returns this thread's transaction, or nothing outside any scope and inside a suppressing one. */
    Optional<Transaction<C>> current();

    /**
     * Returns this thread's transaction.
     *
     * @throws ScopeException if there is none
     */
    Transaction<C> require();

    /** Returns a task that runs, on any thread, in the transaction that is ambient now. Wait for it before closing. */
    Runnable wrap(Runnable task);

    /** Returns a task that runs, on any thread, in the transaction that is ambient now. Wait for it before closing. */
    <T> Callable<T> wrap(Callable<T> task);

    /** Returns an executor that runs each task in the transaction that was ambient where the task was submitted. */
    Executor wrap(Executor executor);
}
