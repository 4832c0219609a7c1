package dev.satchel.client.deliver.outbox;

import com.google.common.base.Ascii;
import dev.satchel.client.Event;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.RemoteExposure;
import dev.satchel.client.journal.TimelineTable;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.client.remotes.ThreadCredentials;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.VetoException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes every change of a transaction's state: checks it, stores it, logs it with its cause, and tells the listeners.
 */
@Singleton
public record TransactionStateMachine(
        Journal journal,
        TransactionTable transactions,
        TimelineTable timeline,
        ClientEvents events,
        ThreadCredentials credentials) {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionStateMachine.class);

    @Inject
    public TransactionStateMachine {}

    public void open(TransactionId id, TransactionInfo.Kind kind, RemoteAddress remote, String message) {
        journal.write(() -> {
            transactions.insert(id, kind, remote, message);
            timeline.add(id, TransactionState.OPEN, "opened", null);
        });
    }

    public void move(TransactionId id, TransactionState next, String cause) {
        move(id, next, cause, null);
    }

    /** Does nothing if both the state and the problem's message are unchanged. */
    public void move(TransactionId id, TransactionState next, String cause, @Nullable Problem problem) {
        journal.write(() -> {
            TransactionInfo before = transactions.get(id).info();
            if (!before.state().canBecome(next)) {
                throw ProblemCode.WRONG_STATE.exception(
                        "The transaction is %s, so it cannot be %s.",
                        before.state().text(), next.text());
            }
            if (before.state() == next && says(before.problem()).equals(says(problem))) {
                return;
            }
            if (before.state() == TransactionState.OPEN) {
                transactions.joinQueue(id);
            }
            store(id, next, cause, problem);
        });
    }

    /** Adds an entry to the timeline without changing the state. */
    public void note(TransactionId id, String cause) {
        journal.write(() -> {
            timeline.add(id, transactions.get(id).state(), cause, null);
            announce(id);
        });
    }

    /** Adds a veto to the timeline. Its words may name files, so they go in the problem, which a bundle can mask. */
    public void vetoed(TransactionId id, VetoException veto) {
        journal.write(() -> {
            Problem problem = new Problem(ProblemCode.WRONG_STATE, (veto.reason() + " " + veto.remedy()).strip());
            timeline.add(id, TransactionState.OPEN, "vetoed by " + Ascii.truncate(veto.key(), 100, "..."), problem);

            announce(id);
        });
    }

    /** Blocks a delivered transaction that its remote has lost. This is the only way out of a final state. */
    void lose(TransactionId id, Problem problem) {
        journal.write(() -> {
            transactions.clearReceipt(id);
            store(id, TransactionState.BLOCKED, "the remote has lost its commit", problem);
        });
    }

    private void store(TransactionId id, TransactionState next, String cause, @Nullable Problem problem) {
        transactions.setState(id, next, problem);
        timeline.add(id, next, cause, problem);
        LOG.info("{} is {}: {} {}", id, next.text(), cause, problem == null ? "" : problem);
        announce(id);
    }

    /** Puts it back under way: as queued, or as committing if the remote has been asked to apply it. */
    public void requeue(TransactionId id, String cause, @Nullable Problem problem) {
        journal.write(() -> move(
                id,
                transactions.get(id).exposure() == RemoteExposure.ASKED
                        ? TransactionState.COMMITTING
                        : TransactionState.QUEUED,
                cause,
                problem));
    }

    /** Tells the listeners how it stands, once the current write is done. */
    public void announce(TransactionId id) {
        TransactionInfo info = transactions.get(id).info();
        credentials.claim(info);
        journal.afterWrite(() -> events.publish(new Event.Changed(info)));
    }

    private static String says(@Nullable Problem problem) {
        return problem == null ? "" : problem.message();
    }
}
