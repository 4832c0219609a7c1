package dev.satchel.client.deliver.outbox;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Keeps a transaction behind the earlier ones that it builds on. */
@Singleton
record QueueDependencies(TransactionTable transactions, BlockTable blocks, TransactionStateMachine states) {

    @Inject
    QueueDependencies {}

    /**
     * The transactions that it builds on and that have not been delivered. They may have been given another remote
     * since.
     */
    List<TransactionInfo> undelivered(TransactionId id) {
        return blocks.read(id, BlockSection.DEPENDENCIES).stream()
                .flatMap(earlier -> transactions.find(earlier).stream())
                .map(TransactionRow::info)
                .filter(earlier -> earlier.state() != TransactionState.COMMITTED)
                .toList();
    }

    /** Whether it must wait, or is blocked, for an earlier one. If so, it is given the reason. */
    boolean holdUp(TransactionId id) {
        List<TransactionInfo> earlier = undelivered(id);
        if (earlier.isEmpty() || blockIfDropped(id)) {
            return !earlier.isEmpty();
        }
        TransactionInfo first = earlier.get(0);
        Problem waiting = new Problem(
                ProblemCode.DEPENDENCY_WAITING,
                "It builds on transaction " + first.id() + ", which must be delivered first.");
        boolean sharesOutage = first.state().isUnderWay() && RetryPolicy.isOutage(first.problem());
        states.requeue(id, "waits for an earlier transaction", sharesOutage ? first.problem() : waiting);
        return true;
    }

    boolean blockIfDropped(TransactionId id) {
        Optional<TransactionInfo> dropped = undelivered(id).stream()
                .filter(earlier -> earlier.state() == TransactionState.ROLLED_BACK)
                .findFirst();
        dropped.ifPresent(earlier -> states.move(
                id,
                TransactionState.BLOCKED,
                "an earlier transaction was dropped",
                new Problem(
                        ProblemCode.DEPENDENCY_DROPPED,
                        "It builds on transaction " + earlier.id()
                                + ", which was rolled back. Resume it to send it all the same, or roll it back.")));
        return dropped.isPresent();
    }

    /** Lets it go on without the earlier ones that were dropped. It still waits for those that they built on. */
    void waiveDropped(TransactionId id) {
        Set<TransactionId> seen = new HashSet<>();
        List<TransactionId> kept = new ArrayList<>();
        Deque<TransactionInfo> left = new ArrayDeque<>(undelivered(id));
        while (!left.isEmpty()) {
            TransactionInfo earlier = left.remove();
            if (!seen.add(earlier.id())) {
                continue;
            }
            if (earlier.state().isFinished()) {
                left.addAll(undelivered(earlier.id()));
            } else {
                kept.add(earlier.id());
            }
        }
        blocks.replace(id, BlockSection.DEPENDENCIES, kept);
    }
}
