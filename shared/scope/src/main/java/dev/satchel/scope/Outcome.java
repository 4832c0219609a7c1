package dev.satchel.scope;

/**
 * How a sink says what became of a batch. The first final outcome counts, and anything said after it is ignored.
 *
 * @param <R> the type of receipt
 */
public interface Outcome<R> {
    /** Final: every change was applied. */
    void committed(R receipt);

    /** Final: no change was applied. The future of the receipt fails with {@code cause}. */
    void rolledBack(Throwable cause);

    /** Not final: the batch may or may not have been applied. */
    void inDoubt();
}
