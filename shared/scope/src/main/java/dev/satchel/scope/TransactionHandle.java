package dev.satchel.scope;

import java.util.List;

/** A component's view of a transaction, as obtained inside one savepoint. */
record TransactionHandle<C, R>(Savepoint<C, R> origin, Ambience<C, R> ambience) implements Transaction<C> {
    @Override
    public TransactionId id() {
        return origin.transaction().id();
    }

    @Override
    public Recorder<C> enlist(String key) {
        return changes -> origin.transaction().append(target(), key, List.copyOf(changes));
    }

    @Override
    public Recorder<C> enlist(String key, Enlistment<C> enlistment) {
        OpenTransaction<C, R> transaction = origin.transaction();
        Savepoint<C, R> target = target();
        transaction.within(target, () -> transaction.enlistments().add(key, enlistment, target));
        return enlist(key);
    }

    @Override
    public void describe(String description) {
        Savepoint<C, R> target = target();
        origin.transaction().within(target, () -> target.describe(description));
    }

    @Override
    public String description() {
        return origin.transaction().description(target());
    }

    private Savepoint<C, R> target() {
        return ambience.currentIn(origin.transaction()).orElse(origin);
    }
}
