package dev.satchel.client.deliver.outbox;

import com.google.common.collect.Comparators;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Outbox;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.RetryBackoff;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Delivers a transaction on the caller's thread, trying again for as long as the caller has patience. */
@Singleton
public record ForegroundDelivery(
        Journal journal,
        TransactionTable transactions,
        TransactionStateMachine states,
        AttemptRunner attempts,
        QueueDependencies dependencies,
        PrivateCopier copier,
        TransactionLocks locks) {
    private static final Duration POLL = Duration.ofMillis(100);
    /** Only the user can say how these go on. */
    private static final Set<ProblemCode> NEEDING_A_DECISION = EnumSet.of(
            ProblemCode.CONFLICT, ProblemCode.DEPENDENCY_DROPPED, ProblemCode.OUTCOME_UNKNOWN, ProblemCode.COMMIT_LOST);

    @Inject
    public ForegroundDelivery {}

    public void deliver(TransactionId id, Outbox.Patience patience, Cancellation caller) {
        Cancellation cancellation = new Cancellation();
        try (Cancellation.Registration byCaller = caller.onCancel(cancellation::cancel);
                Cancellation.Registration byClosing = locks.closing().onCancel(cancellation::cancel)) {

            persist(id, patience, cancellation);
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.CANCELLED) {
                throw e;
            }
        }
    }

    private void unblock(TransactionId id) {
        locks.of(id).backoff.hurry();
        journal.write(() -> {
            TransactionInfo info = transactions.get(id).info();
            if (info.state() == TransactionState.BLOCKED
                    && info.problem() != null
                    && !NEEDING_A_DECISION.contains(info.problem().code())) {
                states.requeue(id, "tried again", null);
            }
        });
    }

    private void persist(TransactionId id, Outbox.Patience patience, Cancellation cancellation) {
        long start = System.nanoTime();
        Set<TransactionId> tried = new HashSet<>(Set.of(id));
        Deque<TransactionId> chain = new ArrayDeque<>(List.of(id));
        unblock(id);
        while (transactions.get(id).state().isUnderWay()) {
            TransactionId next = head(chain, tried);
            if (!transactions.get(next).state().isUnderWay()) {
                chain.stream().skip(1).forEach(later -> attempts.attempt(later, cancellation));
                return;
            }
            RetryBackoff backoff = locks.of(next).backoff;
            if (patience == Outbox.Patience.BRIEF && !backoff.left().isZero() && !backoff.isWorthAwaiting(start)) {
                return;
            }
            if (!backoff.left().isZero()) {
                cancellation.pause(Comparators.min(backoff.left(), POLL));
                continue;
            }
            cancellation.check();
            attempts.attempt(next, cancellation);
            if (transactions.get(next).state().isFinished()) {
                start = System.nanoTime();
                locks.of(id).backoff.hurry();
                continue;
            }
            // An attempt at each transaction that waits for it only records why it waits.
            chain.stream().skip(1).forEach(later -> attempts.attempt(later, cancellation));
            if (patience == Outbox.Patience.ENDLESS && !backoff.isWorthAwaiting(start)) {
                chain.forEach(waiting -> copier.keepIfOffline(waiting, cancellation));
            }
        }
    }

    /**
     * The transaction to deliver first. It is left at the front of {@code chain}, in which each transaction waits for
     * the one before it.
     *
     * @param tried those that have been unblocked, which is done once for each
     */
    private TransactionId head(Deque<TransactionId> chain, Set<TransactionId> tried) {
        while (chain.size() > 1 && transactions.get(chain.getFirst()).state().isFinished()) {
            chain.removeFirst();
        }
        while (transactions.get(chain.getFirst()).state().isUnderWay()) {
            List<TransactionInfo> earlier = dependencies.undelivered(chain.getFirst());
            if (earlier.isEmpty()) {
                break;
            }
            TransactionId first = earlier.get(0).id();
            if (tried.add(first)) {
                unblock(first);
            }
            chain.addFirst(first);
        }
        return chain.getFirst();
    }
}
