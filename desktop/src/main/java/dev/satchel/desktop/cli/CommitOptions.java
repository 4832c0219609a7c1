package dev.satchel.desktop.cli;

import dev.satchel.client.TransactionInfo;
import dev.satchel.scope.TransactionId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code commit} and {@code send} share. */
final class CommitOptions {
    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "Says what the commit is.")
    @Nullable
    String message;

    @Option(
            names = "--on-conflict",
            paramLabel = "WHAT",
            description =
                    "For a path that has changed since you saw it: ask (stop for a decision; the default), replace, keep-both or skip.")
    OnConflict onConflict = OnConflict.ASK;

    @Option(names = "--no-wait", description = "Only queues it, for the window or 'satchel sync' to send.")
    boolean noWait;

    Exit deliver(TransactionId id, Context context) {
        if (!noWait) {
            return new Deliveries(context).deliverOne(id);
        }
        TransactionInfo queued = context.satchel().inspector().get(id);
        context.output()
                .result("transaction", Json.transaction(queued))
                .line("Queued " + Lines.contents(queued) + " as " + Lines.id(id)
                        + ". The window or 'satchel sync' sends it.");
        return Exit.DONE;
    }
}
