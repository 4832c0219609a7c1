package dev.satchel.client.facade;

import com.google.inject.Provider;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.Custody;
import dev.satchel.client.journal.Gestures;
import dev.satchel.client.journal.Housekeeping;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.outbox.Endings;
import dev.satchel.client.outbox.StateMachine;
import jakarta.inject.Inject;
import java.util.List;

/** Puts right what a process that was killed left in the journal. */
record Recovery(
        TransactionTable transactions,
        Gestures gestures,
        Housekeeping housekeeping,
        StateMachine states,
        Provider<Endings> endings) {
    @Inject
    Recovery {}

    void run() {
        transactions
                .inState(TransactionState.SENDING)
                .forEach(row -> states.requeue(row.id(), "Satchel was stopped", null));
        for (TransactionRow row : transactions.inState(TransactionState.OPEN)) {
            if (row.detached()) {
                gestures.dropWorking(row.id());
            } else if (row.custody() != Custody.NONE) {
                endings.get().rolledBack(List.of(row.id()), "Satchel was stopped before its commit");
            } else {
                housekeeping.forget(row.id());
            }
        }
    }
}
