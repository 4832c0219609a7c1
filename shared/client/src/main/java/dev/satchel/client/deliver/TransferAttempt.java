package dev.satchel.client.deliver;

import dev.satchel.client.Cancellation;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.remote.TransferNotes;

/** One try at one transaction. */
public interface TransferAttempt {
    TransactionInfo transaction();

    TransferNotes notes();

    TransferMeter meter();

    Cancellation cancellation();

    /** Says how much there is to move, once that is known; {@code bytes} may be -1. */
    void expect(int files, long bytes);

    /**
     * Has {@code work} run in the same write to the journal that records the delivery. For
     * {@link TransferDriver#publish}.
     */
    void settleWith(Runnable work);
}
