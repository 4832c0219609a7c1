package dev.satchel.desktop.window.session;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Workspace;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.VetoException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** An open transaction, known by its name. It need not have been opened yet. Its methods do I/O. */
public record GestureTarget(Workspace workspace, String name) {
    public Optional<TransactionId> find() {
        return workspace.findOpen(name);
    }

    public TransactionId open() {
        return workspace.open(name);
    }

    public boolean isSameAs(GestureTarget other) {
        return name.equals(other.name) && workspace.address().equals(other.workspace.address());
    }

    public boolean is(PendingCommit commit) {
        return commit.name().equals(Optional.of(name))
                && commit.workspace().address().equals(workspace.address());
    }

    /** The gathered changes that bring local files to those paths. */
    public List<GatheredChange> filesAt(Predicate<RemotePath> paths) {
        return find().map(workspace::gathering).stream()
                .flatMap(gathering -> gathering.changes().stream())
                .filter(gathered -> gathered.change().content() != null
                        && paths.test(gathered.change().path()))
                .toList();
    }

    /** Runs {@code work} in a scope of its own, which is kept only if it returns. */
    public <T> T record(String component, String gesture, Cancellation cancellation, Function<Changes, T> work) {
        try (Scope<Receipt> scope = workspace.transactions().resume(open(), gesture)) {
            T result = work.apply(workspace.changes(component, cancellation));
            scope.complete();
            return result;
        }
    }

    /** As {@link #record}, for work that has no result and cannot be cancelled. */
    public void edit(String component, String gesture, Consumer<Changes> work) {
        record(component, gesture, Cancellation.never(), changes -> {
            work.accept(changes);
            return true;
        });
    }

    /** Returns the veto, if there was one. */
    @SuppressWarnings("FutureReturnValueIgnored") // The enlistments hear the outcome, and the outbox shows it.
    Optional<VetoException> commit() {
        try {
            workspace.transactions().commit(open());
            return Optional.empty();
        } catch (VetoException | SatchelException e) {
            return Optional.of(VetoException.in(e).orElseThrow(() -> e));
        }
    }
}
