package dev.satchel.desktop.cli;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.text.Amounts;
import dev.satchel.scope.TransactionId;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "reopen",
        description = "Takes back a commit that the remote has not applied. Its changes join the open transaction.")
final class TxReopenCommand implements Action {
    @Parameters(paramLabel = "ID", description = TxCommand.ID)
    String id = "";

    @Override
    public Exit run(Context context) {
        Satchel satchel = context.satchel();
        TransactionInfo taken = context.transaction(id);
        if (taken.state() == TransactionState.OPEN) {
            context.output()
                    .result("transaction", Json.transaction(taken))
                    .line(Lines.id(taken.id()) + " is open already.");
            return Exit.DONE;
        }
        List<TransactionInfo> before = satchel.inspector().unfinished();
        context.once(() -> satchel.outbox().reopen(taken.id(), context.transactionName()));
        TransactionInfo open =
                satchel.inspector().get(satchel.workspace(taken.remote()).open(context.transactionName()));
        List<TransactionId> ended = before.stream()
                .filter(each -> each.remote().equals(taken.remote()))
                .map(TransactionInfo::id)
                .filter(each -> satchel.inspector().get(each).state() == TransactionState.ROLLED_BACK)
                .toList();
        String where = taken.remote().equals(context.remote()) ? "" : " --remote " + Lines.remote(taken.remote());
        context.output()
                .result("transaction", Json.transaction(open))
                .result("takenBack", ended)
                .line("Took back " + Lines.id(taken.id())
                        + (ended.size() > 1 ? " and " + Amounts.count(ended.size() - 1, "later commit") : "")
                        + ". The open transaction " + Lines.id(open.id()) + " holds " + Lines.contents(open)
                        + ". Nothing is sent before 'satchel commit" + where + "'.");
        ended.forEach(each -> CustodyNotes.remarks(each, context));
        return Exit.DONE;
    }
}
