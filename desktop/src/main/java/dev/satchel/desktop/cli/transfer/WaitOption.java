package dev.satchel.desktop.cli.transfer;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Option;

/** The option of each command that queues a transaction and then delivers it. */
public final class WaitOption {
    @Option(names = "--no-wait", description = "Only queues it, for the window or 'satchel sync' to send.")
    public boolean noWait;

    public ExitCode deliver(TransactionId id, CommandContext context) {
        TransactionInfo queued = context.inspector().get(id);
        if (!noWait || !queued.state().isUnderWay()) {
            return new DeliveryRunner(context).deliverOne(id);
        }
        context.output()
                .transaction(queued)
                .line("Queued " + TextLines.contents(queued) + " as " + TextLines.id(id)
                        + ". The window or 'satchel sync' sends it.");
        TextLines.originals(queued).ifPresent(context.output()::note);
        return ExitCode.DONE;
    }
}
