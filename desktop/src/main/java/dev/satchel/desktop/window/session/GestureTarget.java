package dev.satchel.desktop.window.session;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Step;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.AmbientTransaction;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.Transactions;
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

    /** The gathered changes that bring local files to those paths. */
    public List<GatheredChange> filesAt(Predicate<RemotePath> paths) {
        return find().map(workspace::gathering).stream()
                .flatMap(gathering -> gathering.changes().stream())
                .filter(gathered -> gathered.change() instanceof Change.Write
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

    @SuppressWarnings("FutureReturnValueIgnored") // The outbox tells of the outcome, after a restart too.
    void commit(List<Consumer<AmbientTransaction<Step>>> enlistments) {
        Transactions<Step, Receipt> transactions = workspace.transactions();
        TransactionId id = open();
        try (Scope<Receipt> scope = transactions.resume(id, Texts.get("gesture.message"))) {
            enlistments.forEach(enlistment -> enlistment.accept(transactions));
            scope.complete();
        }
        transactions.commit(id);
    }
}
