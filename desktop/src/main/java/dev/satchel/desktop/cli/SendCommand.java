package dev.satchel.desktop.cli;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.AddOptions;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.Workspace;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "send", description = "Adds files and commits them, in a transaction of their own.")
final class SendCommand implements Action {
    @Mixin
    Additions additions;

    @Mixin
    CommitOptions commit;

    @Override
    public Exit run(Context context) {
        String message = requireNonNullElse(commit.message, additions.name("Send", context));
        Workspace workspace = commit.waiting.noWait ? context.workspace() : context.workspaceToReach();
        TransactionId id;
        try {
            id = context.once(() -> queue(workspace, message, context));
        } catch (DisplacementException e) {
            return CustodyNotes.displaced(e, context.output());
        }
        CustodyNotes.forGood(workspace, id, context);
        return commit.waiting.deliver(id, context);
    }

    private TransactionId queue(Workspace workspace, String message, Context context) {
        Additions.Usual usual = new Additions.Usual(
                !commit.waiting.noWait,
                AddOptions.Copy.NEVER,
                commit.onConflict == OnConflict.ASK
                        ? AddOptions.OnDisplace.ASK_IF_LOST
                        : commit.onConflict.onDisplace());
        try (Scope<Receipt> scope = workspace.transactions().begin(message)) {
            additions.addTo(workspace.changes(Gestures.COMPONENT, context.cancellation()), usual, context);
            commit.onConflict.applyTo(scope.transaction(), context.satchel().outbox());
            scope.complete();
            return scope.transaction();
        }
    }
}
