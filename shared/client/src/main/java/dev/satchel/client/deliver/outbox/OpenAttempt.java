package dev.satchel.client.deliver.outbox;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.deliver.TransferAttempt;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.scope.TransactionId;
import java.util.concurrent.atomic.AtomicReference;

/** The attempt that the outbox hands to a driver. */
record OpenAttempt(
        TransactionId id,
        TransactionTable transactions,
        TransferNotes notes,
        AttemptMeter meter,
        Cancellation cancellation,
        AtomicReference<Runnable> settlement)
        implements TransferAttempt {
    void settle() {
        requireNonNull(settlement.get()).run();
    }

    @Override
    public TransactionInfo transaction() {
        return transactions.get(id).info();
    }

    @Override
    public void expect(int files, long bytes) {
        meter.expect(files, bytes);
        transactions.setTotals(id, files, bytes);
    }

    @Override
    public void settleWith(Runnable work) {
        settlement.set(work);
    }
}
