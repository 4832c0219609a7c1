package dev.satchel.scope;

import java.util.concurrent.CompletableFuture;

/** What every kind of scope shares: being ambient until closed, and closing once. */
abstract sealed class AbstractScope<C, R> implements Scope<R>
        permits OutermostScope, JoinedScope, SavepointScope, SuppressingScope {
    private final String name;
    private final Ambience<C, R>.Frame frame;
    private boolean completed;
    private boolean closed;

    AbstractScope(String name, Ambience<C, R>.Frame frame) {
        this.name = name;
        this.frame = frame;
    }

    abstract OpenTransaction<C, R> owner();

    /** Does what closing means for this kind of scope, which is no longer ambient. */
    abstract void end(boolean completed);

    @Override
    public final void complete() {
        requireNotClosed();
        completed = true;
    }

    @Override
    public TransactionId detach() {
        throw new ScopeException("\"%s\" cannot detach: it is not a transaction's outermost scope.".formatted(name));
    }

    @Override
    public final TransactionId transaction() {
        return owner().id();
    }

    @Override
    public final CompletableFuture<R> receipt() {
        return owner().enlistments().receipt();
    }

    @Override
    public final void close() {
        if (!closed) {
            leave();
            end(completed);
        }
    }

    final void leave() {
        requireNotClosed();
        frame.leave();
        closed = true;
    }

    final String name() {
        return name;
    }

    private void requireNotClosed() {
        if (closed) {
            throw new ScopeException("The scope \"%s\" has already ended.".formatted(name));
        }
    }
}
