package dev.satchel.desktop.cli.tx;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.scope.TransactionId;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "reopen",
        description = "Takes back a commit that has not been delivered. Its changes join the open transaction.")
final class TxReopenCommand implements CliCommand {
    @Parameters(paramLabel = "ID", description = TxCommand.ID)
    String id = "";

    @Override
    public ExitCode run(CommandContext context) {
        TransactionInfo taken = context.transaction(id);
        if (taken.state() == TransactionState.OPEN) {
            context.output().transaction(taken).line(TextLines.id(taken.id()) + " is open already.");
            return ExitCode.DONE;
        }
        List<TransactionInfo> before = context.inspector().unfinished();
        context.once(() -> context.outbox().reopen(taken.id(), context.transactionName()));
        TransactionInfo open = context.inspector()
                .get(context.satchel().workspace(taken.remote()).open(context.transactionName()));
        List<TransactionId> ended = before.stream()
                .filter(each -> each.remote().equals(taken.remote()))
                .map(TransactionInfo::id)
                .filter(each -> context.inspector().get(each).state() == TransactionState.ROLLED_BACK)
                .toList();
        String where = taken.remote().equals(context.remote()) ? "" : " --remote " + TextLines.remote(taken.remote());
        context.output()
                .transaction(open)
                .result("takenBack", ended)
                .line("Took back " + TextLines.id(taken.id())
                        + (ended.size() > 1 ? " and " + AmountText.count(ended.size() - 1, "later commit") : "")
                        + ". The open transaction " + TextLines.id(open.id()) + " holds " + TextLines.contents(open)
                        + ". Nothing is sent before 'satchel commit" + where + "'.");
        ended.forEach(each -> CustodyNotes.remarks(each, context));
        return ExitCode.DONE;
    }
}
