package dev.satchel.desktop.cli.tx;

import dev.satchel.client.SavedFiles;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.desktop.cli.report.ProgressView;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "save", description = "Writes a transaction's files into a folder. The transaction stays as it is.")
final class TxSaveCommand implements CliCommand {
    @Parameters(paramLabel = "ID", description = TxCommand.ID)
    String id = "";

    @Option(
            names = "--to",
            paramLabel = "DIR",
            required = true,
            description = "Each file lands at its remote path under it. Nothing there is replaced.")
    String folder = "";

    @Override
    public ExitCode run(CommandContext context) {
        TransactionId transaction = context.transaction(id).id();
        SavedFiles saved;
        try (ProgressView view = new ProgressView(context.output())) {
            view.show("Saving the files");
            saved = context.outbox().save(transaction, context.path(folder), context.cancellation());
        }
        return CustodyNotes.saved(saved, context.output());
    }
}
