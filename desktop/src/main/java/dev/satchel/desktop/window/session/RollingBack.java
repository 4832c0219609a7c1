package dev.satchel.desktop.window.session;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;

/** Rolls a transaction back, once the user has heard what that drops and what it cannot take back. */
public final class RollingBack {
    private final Satchel satchel;
    private final Dialogs dialogs;
    private final Background background;

    @Inject
    RollingBack(Satchel satchel, Dialogs dialogs, Background background) {
        this.satchel = satchel;
        this.dialogs = dialogs;
        this.background = background;
    }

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
        return published > 0 ? Texts.get("outbox.cancel.text.published", published) : Texts.get("outbox.cancel.text");
    }

    private void rollBack(TransactionId id) {
        background.load(() -> satchel.outbox().rollBack(id), now -> {
            if (now.state() == TransactionState.COMMITTED) {
                dialogs.inform(Texts.get("outbox.too-late.title"), Texts.get("outbox.too-late.text"));
            }
        });
    }
}
