package dev.satchel.desktop.cli;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "tx",
        description = "Lists, shows, pauses, resumes, unblocks, saves, takes back, re-points and exports transactions.",
        subcommands = {
            TxListCommand.class,
            TxShowCommand.class,
            TxCommand.Pause.class,
            TxCommand.Resume.class,
            TxResolveCommand.class,
            TxSaveCommand.class,
            TxReopenCommand.class,
            TxRetargetCommand.class,
            TxExportCommand.class
        })
final class TxCommand {
    static final String ID = "The start of an id from 'satchel status'.";

    @Command(name = "pause", description = "Stops a transaction until it is resumed. What has arrived is kept.")
    static final class Pause implements Action {
        @Parameters(paramLabel = "ID", description = ID)
        String id = "";

        @Override
        public Exit run(Context context) {
            TransactionInfo paused =
                    context.satchel().outbox().pause(context.transaction(id).id());
            context.output()
                    .result("transaction", Json.transaction(paused))
                    .line("Paused " + Lines.id(paused.id()) + ".");
            return Exit.DONE;
        }
    }

    @Command(name = "resume", description = "Goes on with a paused or blocked transaction.")
    static final class Resume implements Action {
        @Parameters(paramLabel = "ID", description = ID)
        String id = "";

        @Mixin
        Waiting waiting;

        @Override
        public Exit run(Context context) {
            TransactionInfo transaction = context.transaction(id);
            // The window may have finished it meanwhile, or this very command before a take-over.
            if (transaction.state() != TransactionState.COMMITTED) {
                context.satchel().outbox().resume(transaction.id());
            }
            return waiting.deliver(transaction.id(), context);
        }
    }
}
