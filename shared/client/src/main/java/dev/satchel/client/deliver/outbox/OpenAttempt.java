package dev.satchel.client.deliver.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.deliver.TransferAttempt;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.scope.TransactionId;

/** What a courier is given. */
final class OpenAttempt implements TransferAttempt {
    private final TransactionId id;
    private final TransactionTable transactions;
    private final TransferNotes notes;
    private final AttemptMeter meter;
    private final Cancellation cancellation;
    private Runnable settlement = () -> {};

    OpenAttempt(
            TransactionId id,
            TransactionTable transactions,
            TransferNotes notes,
            AttemptMeter meter,
            Cancellation cancellation) {
        this.id = id;
        this.transactions = transactions;
        this.notes = notes;
        this.meter = meter;
        this.cancellation = cancellation;
    }

    TransactionId id() {
        return id;
    }

    void settle() {
        settlement.run();
    }

    @Override
    public TransactionInfo transaction() {
        return transactions.get(id).info();
    }

    @Override
    public TransferNotes notes() {
        return notes;
    }

    @Override
    public AttemptMeter meter() {
        return meter;
    }

    @Override
    public Cancellation cancellation() {
        return cancellation;
    }

    @Override
    public void expect(int files, long bytes) {
        meter.expect(files, bytes);
        transactions.setTotals(id, files, bytes);
    }

    @Override
    public void settleWith(Runnable work) {
        settlement = work;
    }
}
