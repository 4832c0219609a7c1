package dev.satchel.desktop.cli.gather;

import dev.satchel.client.Changes;
import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import java.util.List;
import java.util.function.Consumer;

/** Makes one command's changes as one step of the open transaction: all of them, or none. */
final class CommandGesture {
    /** The component that the journal names for each change that a command made. */
    static final String COMPONENT = "command line";

    private CommandGesture() {}

    static ExitCode gather(CommandContext context, String name, Consumer<Changes> work) {
        Workspace workspace = context.workspace();
        Inspector inspector = context.inspector();
        int remarksBefore = workspace
                .findOpen(context.transactionName())
                .map(open -> inspector.remarks(open).size())
                .orElse(0);
        TransactionId id = context.once(() -> {
            TransactionId open = workspace.open(context.transactionName());
            try (Scope<Receipt> scope = workspace.transactions().resume(open, name)) {
                work.accept(workspace.changes(COMPONENT, context.cancellation()));
                scope.complete();
            }
            return open;
        });
        inspector.remarks(id).stream()
                .skip(remarksBefore)
                .forEach(remark -> context.output().note("Note: " + remark));
        TransactionInfo transaction = inspector.get(id);
        context.output()
                .transaction(transaction)
                .line("The open transaction holds " + TextLines.contents(transaction)
                        + ". Nothing is sent before 'satchel commit'.");
        CustodyNotes.warnIfIrreversible(workspace, id, context);
        return ExitCode.DONE;
    }

    /** Names a gesture after the first thing that it touches. */
    static String name(String verb, List<?> things) {
        return verb + " " + things.get(0) + (things.size() > 1 ? " and " + (things.size() - 1) + " more" : "");
    }
}
