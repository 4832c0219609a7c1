package dev.satchel.client.deliver;

import dev.satchel.client.Decision;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Receipt;
import java.util.Map;
import java.util.Optional;

/**
 * Carries transactions of one {@link TransactionInfo.Kind}, under which it is bound in a Guice map. The outbox calls it
 * on one thread for each transaction, and retries or blocks as {@link Remote} describes.
 */
public interface TransferDriver {
    /** After an outage, throws if the other end is still out of reach, at less cost than {@link #stage}. */
    default void probe(TransferAttempt attempt) {}
    /** Moves all content, showing none of it. Repeated after each failure. */
    void stage(TransferAttempt attempt);

    /** Makes it visible. Repeated, with no new {@link #stage}, until it returns or throws a {@link ConflictException}. */
    Receipt publish(TransferAttempt attempt);

    /** Removes what was staged; or returns the receipt, if it was too late. */
    Optional<Receipt> abort(TransferAttempt attempt);

    /** Applies a decision to each conflict that it has thrown. {@link #stage} comes next. It may be repeated. */
    void decide(TransferAttempt attempt, Map<Conflict, Decision> decisions);
}
