package dev.satchel.scope;

/**
 * What a component may do with a transaction. Safe for use by several threads.
 *
 * <p>Work goes to the calling thread's innermost scope of this transaction, or else to the scope in which this object
 * was obtained. If that scope has ended, a {@link ScopeException} is thrown.
 *
 * @param <C> the type of change
 */
public interface Transaction<C> {
    /** Returns the id by which the transaction can be resumed, committed or rolled back. */
    TransactionId id();

    /** Enlists a component that only records changes, which carry {@code key} to the sink. */
    Recorder<C> enlist(String key);

    /**
     * Enlists a component that also votes and hears the outcome. Enlisting twice under one key counts once: the first
     * enlistment stays. Enlistments are not stored, so after a restart a component enlists again.
     */
    Recorder<C> enlist(String key, Enlistment<C> enlistment);

    /** Sets the batch's description, unless the calling scope fails. May be called while preparing. */
    void describe(String description);

    /** Returns the description that the batch would have if the calling scope were kept. */
    String description();
}
