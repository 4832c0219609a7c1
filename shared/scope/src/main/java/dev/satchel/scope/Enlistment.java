package dev.satchel.scope;

/**
 * A component's part in the two phases of a commit.
 *
 * <p>It hears exactly one of {@link #committed} and {@link #rolledBack}, on whichever thread learns the outcome. An
 * exception from any method but {@link #prepare} is logged, and the other enlistments are still told.
 *
 * @param <C> the type of change
 */
public interface Enlistment<C> {
    /**
     * Records any last change and votes. Runs on the committing thread, in the order of enlisting, with the transaction
     * ambient. If the commit is refused, what was recorded here is dropped, and the next attempt asks again. Throwing
     * refuses the commit too, and the exception reaches the committer unchanged.
     */
    default Vote prepare(Recorder<C> recorder) {
        return Vote.ready();
    }

    /** The commit was refused, by a veto or an exception. A resumed transaction stays open; any other rolls back. */
    default void refused(Throwable cause) {}

    /** The sink has taken the batch, so the transaction is no longer open. Its outcome may be long in coming. */
    default void accepted() {}

    /** Every change has been applied. */
    default void committed() {}

    /** Nothing was applied: the transaction was rolled back, or every savepoint that enlisted this one failed. */
    default void rolledBack() {}

    /** The sink cannot yet tell what happened. The final outcome follows. */
    default void inDoubt() {}
}
