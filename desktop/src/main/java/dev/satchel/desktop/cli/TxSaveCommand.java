package dev.satchel.desktop.cli;

import dev.satchel.client.SavedFiles;
import dev.satchel.scope.TransactionId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "save", description = "Writes a transaction's files into a folder. The transaction stays as it is.")
final class TxSaveCommand implements Action {
    @Parameters(paramLabel = "ID", description = TxCommand.ID)
    String id = "";

    @Option(
            names = "--to",
            paramLabel = "DIR",
            required = true,
            description = "Each file lands at its remote path under it. Nothing there is replaced.")
    String folder = "";

    @Override
    public Exit run(Context context) {
        TransactionId transaction = context.transaction(id).id();
        SavedFiles saved;
        try (ProgressView view = new ProgressView(context.output())) {
            view.show("Saving the files");
            saved = context.satchel().outbox().save(transaction, context.path(folder), context.cancellation());
        }
        return CustodyNotes.saved(saved, context.output());
    }
}
