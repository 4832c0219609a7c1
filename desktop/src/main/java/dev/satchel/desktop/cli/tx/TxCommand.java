package dev.satchel.desktop.cli.tx;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.cli.transfer.WaitOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "tx",
        description = "Inspects and manages transactions.",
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
public final class TxCommand {
    static final String ID = "The start of an id from 'satchel status'.";

    @Command(name = "pause", description = "Stops a transaction until it is resumed. What has arrived is kept.")
    static final class Pause implements CliCommand {
        @Parameters(paramLabel = "ID", description = ID)
        String id = "";

        @Override
        public ExitCode run(CommandContext context) {
            TransactionInfo paused =
                    context.outbox().pause(context.transaction(id).id());
            context.output().transaction(paused).line("Paused " + TextLines.id(paused.id()) + ".");
            return ExitCode.DONE;
        }
    }

    @Command(name = "resume", description = "Resumes a paused or blocked transaction.")
    static final class Resume implements CliCommand {
        @Parameters(paramLabel = "ID", description = ID)
        String id = "";

        @Mixin
        WaitOption waitOption;

        @Override
        public ExitCode run(CommandContext context) {
            TransactionInfo transaction = context.transaction(id);
            // The window may have finished it meanwhile, or this very command before a take-over.
            if (transaction.state() != TransactionState.COMMITTED) {
                context.outbox().resume(transaction.id());
            }
            return waitOption.deliver(transaction.id(), context);
        }
    }
}
