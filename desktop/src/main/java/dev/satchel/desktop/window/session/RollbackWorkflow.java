package dev.satchel.desktop.window.session;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.nio.file.Path;

/** Rolls a transaction back, once the user has heard what that drops and what it cannot take back. */
public record RollbackWorkflow(Satchel satchel, Dialogs dialogs, BackgroundTasks background, DesktopHost host) {
    private static final int REMARKS_SHOWN = 5;

    private record Outcome(TransactionInfo transaction, TransactionRemarks remarks) {}

    @Inject
    public RollbackWorkflow {}

    /** {@code title} and {@code verb} are the question and its button, in the words of the page that asks. */
    public void offer(TransactionInfo transaction, String title, String verb) {
        background.load(
                () -> warningFor(transaction),
                warning -> dialogs.confirm(title, warning, verb, () -> rollBack(transaction.id())));
    }

    private String warningFor(TransactionInfo transaction) {
        if (transaction.kind() != TransactionInfo.Kind.UPLOAD) {
            return Texts.get("outbox.cancel.text.download");
        }
        int published = satchel.inspector().published(transaction.id()).size();
        return (published > 0 ? Texts.get("outbox.cancel.text.published", published) : Texts.get("outbox.cancel.text"))
                + " " + Texts.get("rollback.files");
    }

    /** Runs {@code rollback}, and returns what it has to say of the files that only Satchel held. Does I/O. */
    public TransactionRemarks remarksOf(TransactionId id, Runnable rollback) {
        int earlier = satchel.inspector().remarks(id).size();
        rollback.run();
        TransactionRemarks all = TransactionRemarks.of(satchel.inspector(), id);
        return new TransactionRemarks(all.sentences().stream().skip(earlier).toList(), all.savedFolder());
    }

    /** Shows the remarks as they are. They also report a save that failed, so the window makes no claim of its own. */
    public void tell(TransactionRemarks remarks) {
        Path folder = remarks.savedFolder();
        String text = ValueFormats.sentences(remarks.sentences(), REMARKS_SHOWN);
        if (folder != null) {
            dialogs.inform(
                    Texts.get("rollback.remarks"),
                    text.isEmpty() ? Texts.get("rollback.saved", PlainText.of(folder.toString())) : text,
                    Texts.get("outbox.show-folder"),
                    () -> host.open(folder));
        } else if (!text.isEmpty()) {
            dialogs.inform(Texts.get("rollback.remarks"), text);
        }
    }

    private void rollBack(TransactionId id) {
        background.load(
                () -> {
                    TransactionRemarks remarks =
                            remarksOf(id, () -> satchel.outbox().rollBack(id));
                    return new Outcome(satchel.inspector().get(id), remarks);
                },
                outcome -> {
                    TransactionInfo now = outcome.transaction();
                    if (now.state() == TransactionState.COMMITTED) {
                        Receipt receipt = now.receipt();
                        boolean undoable = now.kind() == TransactionInfo.Kind.UPLOAD
                                && receipt != null
                                && receipt.revision() != null;
                        dialogs.inform(
                                Texts.get("outbox.too-late.title"),
                                Texts.get(undoable ? "outbox.too-late.text.undo" : "outbox.too-late.text"));
                    } else {
                        tell(outcome.remarks());
                    }
                });
    }
}
