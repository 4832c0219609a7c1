package dev.satchel.scope;

import java.util.concurrent.CompletableFuture;

/**
 * A block of work, for use in try-with-resources on one thread. It has no time limit and holds no lock.
 *
 * @param <R> the type of receipt
 */
public interface Scope<R> extends AutoCloseable {
    /** Says that the block's work succeeded. Call it last; nothing happens until {@link #close}. */
    void complete();

    /**
     * Closes this scope at once, keeping its work and leaving the transaction open, to be {@linkplain
     * Transactions#resume resumed}, committed or rolled back by the returned id.
     *
     * @throws ScopeException if this is not the outermost scope of its transaction
     * @throws IncompleteScopeException if a nested scope doomed this one
     */
    TransactionId detach();

    /**
     * Returns the id of this scope's transaction.
     *
     * @throws ScopeException if this scope suppresses transactions
     */
    TransactionId transaction();

    /**
     * Returns the future of the whole transaction's receipt. It fails if the transaction is rolled back.
     *
     * @throws ScopeException if this scope suppresses transactions
     */
    CompletableFuture<R> receipt();

    /**
     * Ends the scope. If it began its transaction and is complete, this commits, and returns once the sink has taken
     * the batch; an exception from the sink rolls back and is rethrown unchanged. Closing again does nothing.
     *
     * @throws IncompleteScopeException if a nested scope was left incomplete; this scope's work has been undone
     * @throws VetoException if an enlistment refused; the transaction has been rolled back
     */
    @Override
    void close();
}
