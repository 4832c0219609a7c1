package dev.satchel.desktop.cli.gather;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.protocol.Problem;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "status", description = "Lists the unfinished transactions.")
public final class StatusCommand implements CliCommand {
    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        List<TransactionInfo> unfinished = context.inspector().unfinished();
        output.transactions(unfinished);
        for (TransactionInfo transaction : unfinished) {
            output.line(TextLines.transaction(transaction));
            TextLines.originals(transaction).ifPresent(words -> output.line("          " + words));
            Problem problem = transaction.problem();
            if (problem != null) {
                output.line("          " + TextLines.problem(problem));
            }
        }
        CustodyNotes.strayCopies(context);
        if (unfinished.isEmpty()) {
            output.line("Nothing is open or queued.");
        }
        return ExitCode.DONE;
    }
}
