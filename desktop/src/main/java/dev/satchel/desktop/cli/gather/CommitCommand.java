package dev.satchel.desktop.cli.gather;

import dev.satchel.client.Workspace;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "commit", description = "Commits the open transaction and waits for its delivery.")
public final class CommitCommand implements CliCommand {
    @Mixin
    CommitOptions commit;

    @Override
    public ExitCode run(CommandContext context) {
        Workspace workspace = context.workspace();
        TransactionId id = context.once(() -> queue(workspace, context));
        // Set only after the commit, so that one which fails leaves no decision behind for a later one.
        commit.onConflict.applyTo(id, context.outbox());
        return commit.waitOption.deliver(id, context);
    }

    // The outbox is asked for the outcome instead, since a command that is run again has no future to wait on.
    @SuppressWarnings("FutureReturnValueIgnored")
    private TransactionId queue(Workspace workspace, CommandContext context) {
        TransactionId id = workspace
                .findOpen(context.transactionName())
                .orElseThrow(() -> ProblemCode.WRONG_STATE.exception(
                        "There is nothing to commit to %s. Use 'satchel add' first, or see 'satchel status'.",
                        TextLines.remote(workspace.address())));
        commit.commit(id, context, () -> workspace.transactions().commit(id));
        return id;
    }
}
