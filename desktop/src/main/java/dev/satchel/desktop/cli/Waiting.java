package dev.satchel.desktop.cli;

import dev.satchel.client.TransactionInfo;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Option;

/** The option of each command that queues a transaction and then delivers it. */
final class Waiting {
    @Option(names = "--no-wait", description = "Only queues it, for the window or 'satchel sync' to send.")
    boolean noWait;

    Exit deliver(TransactionId id, Context context) {
        TransactionInfo queued = context.satchel().inspector().get(id);
        if (!noWait || !queued.state().isUnderWay()) {
            return new Deliveries(context).deliverOne(id);
        }
        context.output()
                .result("transaction", Json.transaction(queued))
                .line("Queued " + Lines.contents(queued) + " as " + Lines.id(id)
                        + ". The window or 'satchel sync' sends it.");
        Lines.originals(queued).ifPresent(context.output()::note);
        return Exit.DONE;
    }
}
