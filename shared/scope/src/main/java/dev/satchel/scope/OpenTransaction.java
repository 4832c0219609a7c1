package dev.satchel.scope;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What this process knows of a transaction that no sink has taken: its working savepoints and its enlistments. The
 * monitor orders the calls to the store, and is never held while an enlistment or the sink runs.
 */
final class OpenTransaction<C, R> {
    private enum State {
        OPEN,
        COMMITTING,
        ENDED
    }

    private final TransactionId id;
    private final TransactionStore<C> store;
    private final Runnable onEnd;
    private final Enlistments<C, R> enlistments = new Enlistments<>();
    private final List<Savepoint<C, R>> working = new ArrayList<>();
    private State state = State.OPEN;

    OpenTransaction(TransactionId id, TransactionStore<C> store, Runnable onEnd) {
        this.id = id;
        this.store = store;
        this.onEnd = onEnd;
    }

    TransactionId id() {
        return id;
    }

    Enlistments<C, R> enlistments() {
        return enlistments;
    }

    synchronized Savepoint<C, R> beginSavepoint(String name, @Nullable Savepoint<C, R> parent) {
        if (parent == null) {
            requireOpen();
        } else {
            requireWorking(parent);
        }
        Savepoint<C, R> savepoint = new Savepoint<>(this, parent, store.beginSavepoint(id, name), name);
        working.add(savepoint);
        return savepoint;
    }

    /** Runs an action on a savepoint, which cannot end meanwhile. */
    synchronized void within(Savepoint<C, R> savepoint, Runnable action) {
        requireWorking(savepoint);
        action.run();
    }

    void append(Savepoint<C, R> savepoint, String key, List<C> changes) {
        within(savepoint, () -> store.append(id, savepoint.number(), key, changes));
    }

    synchronized void doom(Savepoint<C, R> savepoint, String failedScope) {
        savepoint.failedBy(failedScope);
    }

    synchronized void keep(Savepoint<C, R> savepoint) {
        requireFinished(savepoint);
        Savepoint<C, R> parent = savepoint.parent().orElse(null);
        if (parent == null) {
            savepoint.description().ifPresent(description -> store.describe(id, description));
            store.keep(id, savepoint.number());
        } else {
            store.merge(id, savepoint.number(), parent.number());
            savepoint.description().ifPresent(parent::describe);
        }
        working.remove(savepoint);
    }

    synchronized void detach(Savepoint<C, R> outermost) {
        keep(outermost);
        store.detach(id);
    }

    /** Undoes a savepoint and those still working inside it. Does nothing if it has ended. */
    void drop(Savepoint<C, R> savepoint) {
        synchronized (this) {
            if (!working.contains(savepoint)) {
                return;
            }
            List<Savepoint<C, R>> failed =
                    working.stream().filter(other -> other.isWithin(savepoint)).toList();
            working.removeAll(failed);
            failed.forEach(each -> store.drop(id, each.number()));
        }
        enlistments.dismiss(savepoint);
    }

    synchronized Optional<String> undo() {
        requireIdle();
        return store.undo(id);
    }

    synchronized Optional<String> redo() {
        requireIdle();
        return store.redo(id);
    }

    /** Shuts out other work, and returns the savepoint in which the enlistments prepare. */
    synchronized Savepoint<C, R> beginCommit() {
        requireIdle();
        Savepoint<C, R> preparing = beginSavepoint("Commit", null);
        state = State.COMMITTING;
        return preparing;
    }

    /** Shuts out other work; the enlistments prepare in the outermost scope's own savepoint. */
    synchronized void beginCommit(Savepoint<C, R> outermost) {
        requireFinished(outermost);
        requireNoneAtWork(other -> !other.equals(outermost));
        state = State.COMMITTING;
    }

    synchronized String description(Savepoint<C, R> savepoint) {
        return savepoint
                .description()
                .orElseGet(() -> savepoint.parent().map(this::description).orElseGet(() -> store.description(id)));
    }

    /** Ends the recording of changes, and returns them all. */
    synchronized Batch<C> seal(Savepoint<C, R> preparing) {
        requireFinished(preparing);
        preparing.description().ifPresent(description -> store.describe(id, description));
        preparing.seal();
        return new Batch<>(id, store.description(id), store.changes(id));
    }

    synchronized void handedOver() {
        try {
            store.handedOver(id);
        } finally {
            end();
        }
    }

    /** Reopens the transaction after a refused commit, and drops whatever was recorded in preparing it. */
    void reopen(Savepoint<C, R> preparing) {
        try {
            drop(preparing);
        } finally {
            synchronized (this) {
                if (state == State.COMMITTING) {
                    state = State.OPEN;
                }
            }
        }
    }

    /** Rolls back on request. If the store fails, the transaction stays open. */
    void rollBack(StandingEnlistments<C> standing) {
        synchronized (this) {
            requireOpen();
            store.discard(id);
            end();
        }
        enlistments.renewStanding(standing, id);
        enlistments.rolledBack(new ScopeException("The transaction " + id + " was rolled back."));
    }

    /** Rolls back a transaction that cannot go on, whatever the store says. Does nothing if it has ended. */
    void abandon(Throwable cause) {
        try {
            synchronized (this) {
                if (state == State.ENDED) {
                    return;
                }
                end();
                store.discard(id);
            }
        } catch (RuntimeException e) {
            Cleanup.suppress(cause, e);
        }
        enlistments.rolledBack(cause);
    }

    /** Throws if a scope inside the savepoint was left incomplete or is still at work. */
    synchronized void requireNotDoomed(Savepoint<C, R> savepoint) {
        Optional<String> unfinished = savepoint
                .unfinishedScope()
                .or(() -> working.stream()
                        .filter(other -> !other.equals(savepoint) && other.isWithin(savepoint))
                        .map(Savepoint::name)
                        .findFirst());
        if (unfinished.isPresent()) {
            throw new IncompleteScopeException(savepoint.name(), unfinished.get());
        }
    }

    private void end() {
        state = State.ENDED;
        working.clear();
        onEnd.run();
    }

    private void requireFinished(Savepoint<C, R> savepoint) {
        requireWorking(savepoint);
        requireNotDoomed(savepoint);
    }

    private void requireWorking(Savepoint<C, R> savepoint) {
        if (!working.contains(savepoint) || savepoint.isSealed()) {
            throw new ScopeException("The scope \"%s\" has already ended.".formatted(savepoint.name()));
        }
    }

    private void requireIdle() {
        requireOpen();
        requireNoneAtWork(any -> true);
    }

    private void requireNoneAtWork(Predicate<Savepoint<C, R>> among) {
        Optional<Savepoint<C, R>> busy = working.stream().filter(among).findFirst();
        if (busy.isPresent()) {
            throw new ScopeException("\"%s\" is still at work. Try again when it has finished."
                    .formatted(busy.get().name()));
        }
    }

    private void requireOpen() {
        if (state != State.OPEN) {
            throw new ScopeException(
                    "The transaction " + id + (state == State.ENDED ? " has ended." : " is being committed."));
        }
    }
}
