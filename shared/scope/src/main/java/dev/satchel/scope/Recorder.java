package dev.satchel.scope;

import java.util.Collection;
import java.util.List;

/**
 * Records one component's changes. Each call goes straight to the {@link TransactionStore}.
 *
 * @param <C> the type of change
 */
public interface Recorder<C> {
    /** Records one change. */
    default void record(C change) {
        recordAll(List.of(change));
    }

    /** Records changes in the collection's order, with one call to the store. */
    void recordAll(Collection<? extends C> changes);
}
