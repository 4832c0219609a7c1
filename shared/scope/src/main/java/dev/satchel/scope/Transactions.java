package dev.satchel.scope;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/**
 * Begins, resumes and ends transactions. Make one for each sink, share it between threads, and give it to components
 * as their {@link AmbientTransaction}.
 *
 * <pre>{@code
 * try (Scope<Receipt> scope = transactions.begin("Site survey")) {
 *     uploads.add(photos, folder);
 *     labels.set(folder, "crew", "north");
 *     scope.complete();
 * }
 * }</pre>
 *
 * <p>Every method that takes an id throws {@link ScopeException} if that transaction is not open.
 *
 * @param <C> the type of change
 * @param <R> the type of receipt
 */
public final class Transactions<C, R> implements AmbientTransaction<C> {
    private final Ambience<C, R> ambience = new Ambience<>();
    private final Map<TransactionId, OpenTransaction<C, R>> known = new ConcurrentHashMap<>();
    private final TransactionStore<C> store;
    private final TwoPhaseCommit<C, R> commit;

    /** Keeps open transactions in memory. */
    public Transactions(Sink<C, R> sink) {
        this(TransactionStore.inMemory(), sink);
    }

    /** Keeps open transactions in {@code store}, and can resume those that are already there. */
    public Transactions(TransactionStore<C> store, Sink<C, R> sink) {
        this(store, sink, (id, enlist) -> {});
    }

    /** With components that take part in every transaction. */
    public Transactions(TransactionStore<C> store, Sink<C, R> sink, StandingEnlistments<C> standing) {
        this.store = store;
        this.commit = new TwoPhaseCommit<>(sink, standing, ambience);
    }

    /** Joins the ambient transaction, or begins one that {@code name} describes. */
    public Scope<R> begin(String name) {
        return begin(name, Mode.JOIN);
    }

    /** Begins a scope. Its name appears in errors, and describes the transaction if the scope begins one. */
    public Scope<R> begin(String name, Mode mode) {
        Savepoint<C, R> outer = ambience.current().orElse(null);
        return switch (mode) {
            case JOIN -> outer == null ? beginTransaction(name) : JoinedScope.join(name, outer, ambience);
            case SAVEPOINT -> outer == null ? beginTransaction(name) : beginSavepoint(outer.transaction(), name);
            case NEW -> beginTransaction(name);
            case SUPPRESS -> new SuppressingScope<>(name, ambience);
        };
    }

    /** Makes an empty transaction that is already detached. */
    public TransactionId open(String description) {
        TransactionId id = TransactionId.random();
        store.create(id, description);
        store.detach(id);
        return id;
    }

    /**
     * Takes a detached transaction up again, as a savepoint: completing the scope keeps its work as one step that can
     * be undone, and commits nothing. Several threads may resume one transaction at a time.
     */
    public Scope<R> resume(TransactionId id, String name) {
        return beginSavepoint(find(id), name);
    }

    /**
     * Commits a detached transaction, and returns once the sink has taken it. If an enlistment or the sink refuses, the
     * transaction stays open.
     *
     * @return the future of the receipt
     * @throws VetoException if an enlistment refuses
     * @throws ScopeException if one of the transaction's scopes is still at work
     */
    public CompletableFuture<R> commit(TransactionId id) {
        OpenTransaction<C, R> transaction = find(id);
        Savepoint<C, R> preparing = transaction.beginCommit();
        try {
            commit.run(preparing);
        } catch (RuntimeException | Error e) {
            Cleanup.after(e, () -> transaction.reopen(preparing));
            throw e;
        }
        return transaction.enlistments().receipt();
    }

    /** Discards a detached transaction. A scope still at work in it fails when it next records or completes. */
    public void rollback(TransactionId id) {
        find(id).rollBack(commit.standing());
    }

    /**
     * Takes back the changes of a detached transaction's last step.
     *
     * @return the step's name, or nothing if there is none
     * @throws ScopeException if one of the transaction's scopes is still at work
     */
    public Optional<String> undo(TransactionId id) {
        return find(id).undo();
    }

    /**
     * Restores the step undone last, unless another has been completed since.
     *
     * @return the step's name, or nothing if there is none
     * @throws ScopeException if one of the transaction's scopes is still at work
     */
    public Optional<String> redo(TransactionId id) {
        return find(id).redo();
    }

    @Override
    public Optional<Transaction<C>> current() {
        return ambience.current().map(savepoint -> new TransactionHandle<>(savepoint, ambience));
    }

    @Override
    public Transaction<C> require() {
        return current()
                .orElseThrow(() -> new ScopeException(
                        "This thread has no transaction. Begin a scope, or wrap the task that runs here."));
    }

    @Override
    public Runnable wrap(Runnable task) {
        Savepoint<C, R> captured = ambience.current().orElse(null);
        return () -> ambience.runIn(captured, task);
    }

    @Override
    public <T> Callable<T> wrap(Callable<T> task) {
        Savepoint<C, R> captured = ambience.current().orElse(null);
        return () -> {
            Ambience<C, R>.Frame frame = ambience.enter(captured);
            try {
                return task.call();
            } finally {
                frame.leave();
            }
        };
    }

    @Override
    public Executor wrap(Executor executor) {
        return task -> executor.execute(wrap(task));
    }

    private Scope<R> beginTransaction(String name) {
        TransactionId id = TransactionId.random();
        store.create(id, name);
        OpenTransaction<C, R> transaction = track(id);
        try {
            return new OutermostScope<>(transaction.beginSavepoint(name, null), ambience, commit);
        } catch (RuntimeException e) {
            transaction.abandon(e);
            throw e;
        }
    }

    private Scope<R> beginSavepoint(OpenTransaction<C, R> transaction, String name) {
        Savepoint<C, R> parent = ambience.currentIn(transaction).orElse(null);
        return new SavepointScope<>(transaction.beginSavepoint(name, parent), ambience);
    }

    private OpenTransaction<C, R> find(TransactionId id) {
        // Tracking first means that a commit on another thread is seen either here or in the store.
        OpenTransaction<C, R> transaction = track(id);
        if (!store.isOpen(id)) {
            known.remove(id);
            throw new ScopeException("There is no open transaction " + id + ".");
        }
        return transaction;
    }

    private OpenTransaction<C, R> track(TransactionId id) {
        return known.computeIfAbsent(id, unused -> new OpenTransaction<>(id, store, () -> known.remove(id)));
    }
}
