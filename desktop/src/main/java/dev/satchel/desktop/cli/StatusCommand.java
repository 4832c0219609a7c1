package dev.satchel.desktop.cli;

import dev.satchel.client.TransactionInfo;
import dev.satchel.protocol.Problem;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "status", description = "Lists the unfinished transactions.")
final class StatusCommand implements Action {
    @Override
    public Exit run(Context context) {
        Output output = context.output();
        List<TransactionInfo> unfinished = context.satchel().inspector().unfinished();
        output.result("transactions", unfinished.stream().map(Json::transaction).toList());
        for (TransactionInfo transaction : unfinished) {
            output.line(Lines.transaction(transaction));
            Lines.originals(transaction).ifPresent(words -> output.line("          " + words));
            Problem problem = transaction.problem();
            if (problem != null) {
                output.line("          " + Lines.problem(problem));
            }
        }
        CustodyNotes.strayCopies(context);
        if (unfinished.isEmpty()) {
            output.line("Nothing is open or queued.");
        }
        return Exit.DONE;
    }
}
