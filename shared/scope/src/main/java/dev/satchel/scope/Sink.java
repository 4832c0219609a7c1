package dev.satchel.scope;

/**
 * Where committed transactions go.
 *
 * @param <C> the type of change
 * @param <R> the type of receipt
 */
@FunctionalInterface
public interface Sink<C, R> {
    /**
     * Takes the whole batch, and returns once it is safe. Runs on the committing thread, with no ambient transaction.
     * The sink reports to {@code outcome} now or later, from any thread.
     *
     * <p>Throwing counts as a veto, and the exception reaches the committer unchanged.
     */
    void accept(Batch<C> batch, Outcome<R> outcome);
}
