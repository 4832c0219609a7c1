package dev.satchel.client.facade;

import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.Gestures;
import dev.satchel.client.journal.Housekeeping;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.outbox.StateMachine;
import jakarta.inject.Inject;

/** Puts right what a process that was killed left in the journal. */
record Recovery(TransactionTable transactions, Gestures gestures, Housekeeping housekeeping, StateMachine states) {
    @Inject
    Recovery {}

    void run() {
        for (TransactionRow row : transactions.unfinished()) {
            if (row.state() == TransactionState.SENDING) {
                states.requeue(row.id(), "Satchel was stopped", null);
            } else if (row.state() == TransactionState.OPEN && row.detached()) {
                gestures.dropWorking(row.id());
            } else if (row.state() == TransactionState.OPEN) {
                housekeeping.forget(row.id());
            }
        }
    }
}
