package dev.satchel.client.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.Reach;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.Outages;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rolls back what has left the open state, and tidies the remotes after it. */
@Singleton
public final class Rollbacks {
    private static final Logger LOG = LoggerFactory.getLogger(Rollbacks.class);
    /** A rollback answers within a second. What a remote cannot clear away by then is left for later. */
    private static final Duration QUICK_TIDY = Duration.ofMillis(600);

    private final Journal journal;
    private final TransactionTable transactions;
    private final StateMachine states;
    private final Attempts attempts;
    private final Endings endings;
    private final Couriers couriers;
    private final Meters meters;
    private final Slots slots;

    @Inject
    Rollbacks(
            Journal journal,
            TransactionTable transactions,
            StateMachine states,
            Attempts attempts,
            Endings endings,
            Couriers couriers,
            Meters meters,
            Slots slots) {
        this.journal = journal;
        this.transactions = transactions;
        this.states = states;
        this.attempts = attempts;
        this.endings = endings;
        this.couriers = couriers;
        this.meters = meters;
        this.slots = slots;
    }

    public void rollBack(TransactionId id) {
        if (transactions.get(id).state() == TransactionState.COMMITTED) {
            throw ProblemCode.WRONG_STATE.exception(
                    "The transaction has been delivered, so it cannot be rolled back. Undo its revision instead.");
        }
        slots.of(id).interrupt(() -> {
            TransactionRow row = transactions.get(id);
            if (row.state().isFinished()) {
                return;
            }
            if (row.reach() != Reach.ASKED) {
                endings.rolledBack(id);
            } else if (isTooLate(row)) {
                states.requeue(id, "too late to roll back", null);
            }
        });
        TransactionRow row = transactions.get(id);
        if (row.state().isUnderWay()) {
            attempts.attempt(id, slots.closing());
        } else if (row.state() == TransactionState.ROLLED_BACK && row.reach() != Reach.NONE) {
            Cancellation soon = new Cancellation();
            CompletableFuture.delayedExecutor(QUICK_TIDY.toMillis(), TimeUnit.MILLISECONDS)
                    .execute(soon::cancel);
            tidy(row, soon);
        }
    }

    public void tidy(Cancellation cancellation) {
        Set<RemoteAddress> away = new HashSet<>();
        for (TransactionRow row : transactions.untidy()) {
            if (!away.contains(row.info().remote()) && !tidy(row, cancellation)) {
                away.add(row.info().remote());
            }
        }
    }

    private boolean isTooLate(TransactionRow row) {
        try {
            return abort(row, slots.closing()).isPresent();
        } catch (SatchelException e) {
            throw new SatchelException(
                    new Problem(
                            e.code(),
                            "It may have been delivered, so only the remote can roll it back. " + e.getMessage(),
                            e.problem().requestId()),
                    e);
        }
    }

    /** Returns false if the remote is out of reach. */
    private boolean tidy(TransactionRow row, Cancellation cancellation) {
        try {
            abort(row, cancellation)
                    .ifPresent(receipt -> LOG.warn("{} was rolled back here, but its remote has taken it", row.id()));
            return true;
        } catch (SatchelException e) {
            LOG.info("What {} left on its remote is left for later: {}", row.id(), e.getMessage());
            return !Outages.isOutage(e.problem());
        }
    }

    private Optional<Receipt> abort(TransactionRow row, Cancellation cancellation) {
        OpenAttempt attempt = meters.quiet(row.id(), cancellation);
        Optional<Receipt> receipt = couriers.of(row.info()).abort(attempt);
        if (receipt.isEmpty() || row.state().isFinished()) {
            journal.write(() -> {
                if (!row.state().isFinished()) {
                    endings.rolledBack(row.id());
                }
                attempt.notes().removeAll("");
                transactions.setReach(row.id(), Reach.NONE);
            });
        }
        return receipt;
    }
}
