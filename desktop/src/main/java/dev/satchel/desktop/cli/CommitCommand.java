package dev.satchel.desktop.cli;

import dev.satchel.client.Workspace;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "commit", description = "Commits the open transaction and sends it.")
final class CommitCommand implements Action {
    @Mixin
    CommitOptions commit;

    @Override
    public Exit run(Context context) {
        Workspace workspace = context.workspace();
        return commit.waiting.deliver(context.once(() -> queue(workspace, context)), context);
    }

    // The outbox is asked for the outcome instead, since a command that is run again has no future to wait on.
    @SuppressWarnings("FutureReturnValueIgnored")
    private TransactionId queue(Workspace workspace, Context context) {
        TransactionId id = workspace
                .findOpen(context.transactionName())
                .orElseThrow(() -> ProblemCode.WRONG_STATE.exception(
                        "There is nothing to commit to %s. Use 'satchel add' first, or see 'satchel status'.",
                        Lines.remote(workspace.address())));
        if (commit.message != null) {
            workspace.setMessage(id, commit.message);
        }
        commit.onConflict.applyTo(id, context.satchel().outbox());
        workspace.transactions().commit(id);
        return id;
    }
}
