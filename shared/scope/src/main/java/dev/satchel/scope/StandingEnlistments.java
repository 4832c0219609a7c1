package dev.satchel.scope;

import java.util.function.BiConsumer;

/**
 * The components that take part in every transaction without enlisting in each. They prepare after all the others.
 *
 * @param <C> the type of change
 */
@FunctionalInterface
public interface StandingEnlistments<C> {
    /**
     * Gives {@code enlist} each key and enlistment, in the order in which they are to prepare. Called at the start of
     * each attempt to commit, and of a rollback; those that were given for an earlier attempt hear no more.
     */
    void enlistIn(TransactionId id, BiConsumer<String, Enlistment<C>> enlist);
}
