package dev.satchel.desktop.window.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Outbox;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.window.session.RollbackWorkflow;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;

/** What the user can do to a transfer. */
record TransferCommands(
        Satchel satchel, OutboxViewModel model, RollbackWorkflow rollbacks, BackgroundTasks background) {

    @Inject
    TransferCommands {}

    void pause(TransactionId id) {
        background.run(() -> satchel.outbox().pause(id));
    }

    void resume(TransactionId id) {
        background.run(() -> satchel.outbox().resume(id));
    }

    /** Delivers it as a command would, on a metered connection too, until it ends, is paused or is blocked. */
    void deliverAnyway(TransactionId id) {
        background.run(() -> {
            Cancellation cancellation = new Cancellation();
            try (Cancellation.Registration atClose = background.cancelAtClose(cancellation)) {
                satchel.outbox().deliver(id, Outbox.Patience.ENDLESS, cancellation);
            }
        });
    }

    void cancel(TransactionId id) {
        TransferStatus transfer = model.transfer(id).get();
        rollbacks.offer(
                transfer.info(), Texts.get("outbox.cancel.title", transfer.title()), Texts.get("outbox.cancel.verb"));
    }

    /** Whether there is a place in the queue {@code steps} from its own; -1 is one earlier. */
    BooleanBinding canShift(TransactionId id, int steps) {
        return Bindings.createBooleanBinding(
                () -> {
                    List<TransactionId> queue = model.queue();
                    int place = queue.indexOf(id);
                    return place >= 0 && place + steps >= 0 && place + steps < queue.size();
                },
                model.order(),
                model.summary());
    }

    void shift(TransactionId id, int steps) {
        List<TransactionId> others = new ArrayList<>(model.queue());
        int place = others.indexOf(id) + steps;
        others.remove(id);
        TransactionId before = place < others.size() ? others.get(Math.max(0, place)) : null;
        background.run(() -> satchel.outbox().reorder(id, before));
    }
}
