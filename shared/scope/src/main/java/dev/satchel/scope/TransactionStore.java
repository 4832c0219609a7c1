package dev.satchel.scope;

import java.util.List;
import java.util.Optional;

/**
 * Keeps the changes of open transactions. With a durable store, a transaction can be resumed after a restart.
 *
 * <p>Every change belongs to a savepoint, which is <em>working</em> until it is merged, kept or dropped, and may be
 * <em>undone</em> once kept. When a durable store starts, it should forget working savepoints, and transactions that
 * were never detached.
 *
 * <p>Only {@link Transactions} calls a store, from any thread. Calls that change one transaction never overlap.
 *
 * @param <C> the type of change
 */
public interface TransactionStore<C> {
    /** Returns a store that lasts as long as the program runs. */
    static <C> TransactionStore<C> inMemory() {
        return new MemoryStore<>();
    }

    /** Adds an open transaction with no changes. */
    void create(TransactionId id, String description);

    /** Marks a transaction as one that outlives the scope, and the process, that began it. */
    void detach(TransactionId id);

    /** Says whether the transaction exists and has been neither discarded nor handed over. */
    boolean isOpen(TransactionId id);

    /** Replaces the description. */
    void describe(TransactionId id, String description);

    /** Returns the latest description. */
    String description(TransactionId id);

    /** Adds a working savepoint, and returns a number that no other savepoint of the transaction has. */
    long beginSavepoint(TransactionId id, String name);

    /** Adds changes to a working savepoint. */
    void append(TransactionId id, long savepoint, String key, List<C> changes);

    /** A nested savepoint completed: its changes now belong to the working savepoint {@code into}. */
    void merge(TransactionId id, long savepoint, long into);

    /** A top-level savepoint completed: makes it durable and undoable, and forgets the undone ones. */
    void keep(TransactionId id, long savepoint);

    /** Forgets a working savepoint and its changes. */
    void drop(TransactionId id, long savepoint);

    /** Sets aside the savepoint kept last, and returns its name, or nothing if none is kept. */
    Optional<String> undo(TransactionId id);

    /** Restores the savepoint undone last, and returns its name, or nothing if none is undone. */
    Optional<String> redo(TransactionId id);

    /** Returns the changes of kept and working savepoints, in the order of appending. */
    Iterable<Recorded<C>> changes(TransactionId id);

    /** The transaction was rolled back before any sink took it. This is the last call about it. */
    void discard(TransactionId id);

    /**
     * The sink has taken the transaction, with the savepoint that was still working. This is the last call about it. A
     * store need do nothing here if its sink has already closed the transaction.
     */
    default void handedOver(TransactionId id) {}
}
