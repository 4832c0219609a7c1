package dev.satchel.client.courier;

import dev.satchel.client.Cancellation;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.remote.Meter;
import dev.satchel.client.remote.Notes;

/** One try at one transaction. */
public interface Attempt {
    TransactionInfo transaction();

    Notes notes();

    Meter meter();

    Cancellation cancellation();

    /** Says how much there is to move, once that is known; {@code bytes} may be -1. */
    void expect(int files, long bytes);

    /** Has {@code work} done in the same write to the journal that records the commit. For {@link Courier#publish}. */
    void settleWith(Runnable work);
}
