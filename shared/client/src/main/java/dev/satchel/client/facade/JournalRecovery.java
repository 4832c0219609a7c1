package dev.satchel.client.facade;

import com.google.inject.Provider;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.outbox.TransactionFinisher;
import dev.satchel.client.deliver.outbox.TransactionStateMachine;
import dev.satchel.client.journal.CustodyState;
import dev.satchel.client.journal.GestureTable;
import dev.satchel.client.journal.JournalUpkeep;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import jakarta.inject.Inject;
import java.util.List;

/** At start-up, requeues or clears away what a killed process left unfinished in the journal. */
record JournalRecovery(
        TransactionTable transactions,
        GestureTable gestures,
        JournalUpkeep upkeep,
        TransactionStateMachine states,
        Provider<TransactionFinisher> finisher) {
    @Inject
    JournalRecovery {}

    void run() {
        transactions
                .inState(TransactionState.SENDING)
                .forEach(row -> states.requeue(row.id(), "Satchel was stopped", null));
        for (TransactionRow row : transactions.inState(TransactionState.OPEN)) {
            if (row.detached()) {
                gestures.dropWorking(row.id());
            } else if (row.custody() != CustodyState.NONE) {
                finisher.get().rolledBack(List.of(row.id()), "Satchel was stopped before its commit");
            } else {
                upkeep.forget(row.id());
            }
        }
    }
}
