package dev.satchel.client.deliver.outbox;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.Progress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.TransferDriver;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.RemoteExposure;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.client.platform.RetryBackoff;
import dev.satchel.client.platform.RetryLaterException;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes one attempt at a transaction, and leaves it in the state that its outcome calls for. */
@Singleton
record AttemptRunner(
        Journal journal,
        TransactionTable transactions,
        BlockTable blocks,
        TransactionStateMachine states,
        QueueDependencies dependencies,
        TransactionFinisher finisher,
        ProgressReporter progress,
        TransactionLocks locks,
        TransferDrivers drivers,
        ClientEvents events,
        LinkNotes links,
        Settings settings) {
    private static final Logger LOG = LoggerFactory.getLogger(AttemptRunner.class);
    /** Each round settles all the conflicts that it finds, so more than a few mean a rival that keeps writing. */
    private static final int MOST_ROUNDS = 8;

    @Inject
    AttemptRunner {}

    /** If another thread is already making an attempt, this waits for that one instead. */
    void attempt(TransactionId id, Cancellation caller) {
        TransactionLock lock = locks.of(id);
        lock.attemptOrAwait(caller, cancellation -> {
            TransactionInfo info = transactions.get(id).info();
            if (!info.state().isUnderWay() || locks.closing().isCancelled()) {
                return;
            }
            if (dependencies.holdUp(id)) {
                lock.backoff.failed(Duration.ofSeconds(1), null);
                return;
            }
            OpenAttempt attempt = progress.newAttempt(id, cancellation);
            lock.backoff.begin(info.bytesSent());
            try {
                deliver(attempt, drivers.of(info));
            } catch (RuntimeException e) {
                lock.backoff.reached(
                        attempt.meter().confirmed(), attempt.meter().lastCounted());
                failed(
                        attempt,
                        lock.backoff,
                        cancellation.isCancelled() ? ProblemCode.CANCELLED.exception("It was stopped.") : explained(e));
            }
        });
    }

    private void deliver(OpenAttempt attempt, TransferDriver driver) {
        TransactionInfo info = attempt.transaction();
        if (RetryPolicy.isOutage(info.problem())) {
            // A cheap probe keeps each failed retry out of the timeline, and avoids loading a long list of changes.
            driver.probe(attempt);
            events.reached(info.remote(), true);
        }
        AtomicReference<Receipt> receipt = new AtomicReference<>();
        progress.watch(attempt, () -> receipt.set(rounds(attempt, driver)));
        finisher.delivered(attempt, requireNonNull(receipt.get()));
        events.reached(info.remote(), true);
    }

    private Receipt rounds(OpenAttempt attempt, TransferDriver driver) {
        TransactionId id = attempt.id();
        for (int round = 1; ; round++) {
            try {
                if (transactions.get(id).exposure() != RemoteExposure.ASKED) {
                    stage(attempt, driver);
                }
                attempt.meter().enter(Progress.Phase.COMMITTING);
                return driver.publish(attempt);
            } catch (ConflictException e) {
                Decision standing = round < MOST_ROUNDS ? transactions.get(id).onConflict() : null;
                refused(
                        id,
                        () -> blocks.replace(
                                id,
                                BlockSection.CONFLICTS,
                                e.conflicts().stream()
                                        .distinct()
                                        .map(conflict -> new BlockSection.Resolution(conflict, standing))
                                        .toList()));
                if (standing == null) {
                    throw e;
                }
                states.move(id, TransactionState.QUEUED, "conflicts decided as asked beforehand");
            } catch (IdInUseException e) {
                refused(id, () -> {
                    attempt.notes().removeAll("");
                    transactions.newDeliveryId(id);
                    states.move(id, TransactionState.QUEUED, "the remote has used its id for other changes");
                });
                if (round >= MOST_ROUNDS) {
                    throw e;
                }
            } catch (SatchelException e) {
                if (round >= MOST_ROUNDS
                        || (e.code() != ProblemCode.UPLOAD_EXPIRED && e.code() != ProblemCode.CHUNKS_MISSING)) {
                    throw e;
                }
                refused(id, () -> states.move(id, TransactionState.QUEUED, "the remote no longer holds all of it"));
            }
        }
    }

    private void stage(OpenAttempt attempt, TransferDriver driver) {
        TransactionId id = attempt.id();
        advance(id, RemoteExposure.STAGED, TransactionState.SENDING, "attempt begun");
        Map<Conflict, Decision> decisions = new LinkedHashMap<>();
        blocks.forEach(id, BlockSection.CONFLICTS, resolution -> {
            if (resolution.decision() != null) {
                decisions.put(resolution.conflict(), resolution.decision());
            }
        });
        if (!decisions.isEmpty()) {
            driver.decide(attempt, decisions);
            blocks.clear(id, BlockSection.CONFLICTS);
        }
        attempt.meter().reset();
        attempt.meter().enter(Progress.Phase.PREPARING);
        driver.stage(attempt);
        attempt.cancellation().check();
        advance(id, RemoteExposure.ASKED, TransactionState.COMMITTING, noted("all content has arrived", attempt));
    }

    private String noted(String cause, OpenAttempt attempt) {
        return links.added(cause, attempt.transaction(), attempt.meter().began());
    }

    private void advance(TransactionId id, RemoteExposure exposure, TransactionState state, String cause) {
        journal.write(() -> {
            transactions.setExposure(id, exposure);
            states.move(id, state, cause);
        });
    }

    /** Records that the remote has not applied the transaction, so its outcome is no longer in doubt. */
    private void refused(TransactionId id, Runnable consequence) {
        journal.write(() -> {
            transactions.setExposure(id, RemoteExposure.STAGED);
            consequence.run();
        });
    }

    private void failed(OpenAttempt attempt, RetryBackoff backoff, SatchelException failure) {
        TransactionId id = attempt.id();
        TransactionInfo info = attempt.transaction();
        Problem problem = failure.problem();
        if (info.state().isFinished()) {
            return;
        }
        transactions.setBytesSent(id, attempt.meter().confirmed());
        if (problem.code() == ProblemCode.CANCELLED) {
            states.requeue(id, noted("stopped", attempt), info.problem());
            return;
        }
        backoff.failed(
                settings.get(OutboxSettings.LONGEST_WAIT),
                failure instanceof RetryLaterException later ? later.delay() : null);
        if (RetryPolicy.isWorthRetrying(problem, backoff) && !(failure.getCause() instanceof Bug)) {
            states.requeue(id, noted("attempt failed", attempt), problem);
        } else if (provesNothingApplied(problem)) {
            refused(id, () -> states.move(id, TransactionState.BLOCKED, "attempt refused", problem));
        } else {
            states.move(id, TransactionState.BLOCKED, "attempt refused", problem);
        }
        if (RetryPolicy.isOutage(problem)) {
            events.reached(info.remote(), false);
        }
    }

    /**
     * Whether a failure ends the doubt about the outcome. A remote that sends content during {@code publish}, such as a
     * form, meets a changed or missing source only then, before its request is complete. After {@code OUTCOME_UNKNOWN}
     * the remote cannot be asked, so the user decides.
     */
    private static boolean provesNothingApplied(Problem problem) {
        return problem.code() == ProblemCode.SOURCE_CHANGED
                || problem.code() == ProblemCode.SOURCE_MISSING
                || problem.code() == ProblemCode.ABORTED
                || problem.code() == ProblemCode.OUTCOME_UNKNOWN;
    }

    private static SatchelException explained(RuntimeException failure) {
        if (failure instanceof SatchelException known) {
            LOG.debug("An attempt failed", known);
            return known;
        }
        LOG.error("An attempt met a fault in Satchel", failure);
        return ProblemCode.INTERNAL
                .exception(
                        "Satchel met a fault of its own (%s). Nothing is lost: try again, and send a support bundle if it stays.",
                        failure.getClass().getSimpleName())
                .causedBy(new Bug(failure));
    }

    /**
     * Marks an internal error as the client's own, which a retry would only repeat. A server's internal error is
     * retried.
     */
    private static final class Bug extends Exception {
        Bug(Throwable cause) {
            super(cause);
        }
    }
}
