package dev.satchel.client.deliver.download;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.DownloadGateway;
import dev.satchel.client.platform.RetryBackoff;
import dev.satchel.client.platform.RetryLaterException;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a folder at a remote's newest revision, with one download for each commit that can be had. */
record RemoteFollower(OpenRemotes remotes, DownloadGateway gateway, Outbox outbox, Inspector inspector) {
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
    private static final int RECENT_TRANSACTIONS = 1000;
    /** What blocks one revision, and need not block a later one. */
    private static final Set<ProblemCode> OF_ONE_REVISION = EnumSet.of(
            ProblemCode.NO_SUCH_REVISION, ProblemCode.NOT_FOUND, ProblemCode.INVALID_PATH, ProblemCode.CORRUPT_CONTENT);

    /**
     * Damage on the server shows as one of these, but so does a passing failure. A revision is skipped only after this
     * many rounds with no progress, during which the server's log could be read.
     */
    private static final Map<ProblemCode, Integer> ROUNDS_BEFORE_PASSING =
            Map.of(ProblemCode.INTERNAL, 2, ProblemCode.CORRUPT_CONTENT, 2, ProblemCode.UNREACHABLE, 12);

    @Inject
    RemoteFollower {}

    Optional<TransactionInfo> follow(
            RemoteAddress address,
            DownloadRequest request,
            Consumer<TransactionInfo> steps,
            Cancellation cancellation) {
        Remote remote = remotes.to(address);
        if (!remote.abilities().contains(Ability.REVISIONS)) {
            throw ProblemCode.UNSUPPORTED.exception(
                    "This kind of remote keeps no revisions to follow. Run get again to bring what is new.");
        }
        try {
            return Optional.of(new FollowRun(new FollowSteps(remote, address, request, cancellation), steps).run());
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.CANCELLED) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private final class FollowRun {
        private final FollowSteps steps;
        private final Consumer<TransactionInfo> listener;
        private final Cancellation cancellation;

        /** Why the last step was given up, until the next has been chosen. */
        private @Nullable String obstacle;

        FollowRun(FollowSteps steps, Consumer<TransactionInfo> listener) {
            this.steps = steps;
            this.listener = listener;
            this.cancellation = steps.cancellation();
        }

        /** Follows until a download needs the user, and returns that download. */
        TransactionInfo run() {
            inspector.all(RECENT_TRANSACTIONS).stream()
                    .filter(this::isStep)
                    .findFirst()
                    .filter(last -> last.state() == TransactionState.ROLLED_BACK
                            && FollowedFolder.position(steps.address(), steps.request())
                                    .isPresent())
                    .ifPresent(last -> obstacle = "The last download into the folder was rolled back.");
            // A step that an earlier run left in the queue comes first, or it would later put the folder back to an
            // older revision.
            Optional<TransactionInfo> stopped = inspector.unfinished().stream()
                    .filter(this::isStep)
                    .flatMap(left -> take(left.id()).stream())
                    .findFirst();
            while (stopped.isEmpty()) {
                Iterator<DownloadRequest> due = awaitSteps().iterator();
                while (stopped.isEmpty() && obstacle == null && due.hasNext()) {
                    stopped = take(due.next().enqueue(gateway, steps.address()));
                }
            }
            return stopped.get();
        }

        private boolean isStep(TransactionInfo transaction) {
            return transaction.kind() == TransactionInfo.Kind.DOWNLOAD
                    && transaction.remote().equals(steps.address())
                    && steps.request().isFollowedBy(transaction.message());
        }

        /** Returns the download if it has been neither delivered nor passed over. */
        private Optional<TransactionInfo> take(TransactionId id) {
            Optional<DownloadRequest> step = DownloadRequest.in(gateway.notes(id));
            listener.accept(inspector.get(id));
            TransactionInfo outcome = deliver(id, step.orElse(steps.request()));
            listener.accept(outcome);
            cancellation.check();
            boolean goesOn = outcome.state() == TransactionState.COMMITTED
                    || (outcome.state() == TransactionState.ROLLED_BACK && obstacle != null);
            return goesOn ? Optional.empty() : Optional.of(outcome);
        }

        private TransactionInfo deliver(TransactionId id, DownloadRequest step) {
            obstacle = null;
            long furthest = -1;
            int rounds = 0;
            RetryBackoff backoff = new RetryBackoff();
            while (true) {
                TransactionInfo outcome = outbox.deliver(id, Outbox.Patience.BRIEF, cancellation);
                Problem problem = outcome.problem();
                boolean blocked = outcome.state() == TransactionState.BLOCKED;
                if (cancellation.isCancelled() || !(blocked || outcome.state().isUnderWay())) {
                    return outcome;
                }
                rounds = outcome.bytesSent() > furthest ? 1 : rounds + 1;
                furthest = Math.max(furthest, outcome.bytesSent());
                backoff.reached(outcome.bytesSent(), System.nanoTime());
                SatchelException failure = null;
                try {
                    if (problem != null && isWorthPassing(step, problem, blocked, rounds)) {
                        return passOver(id, step, problem);
                    }
                } catch (SatchelException e) {
                    failure = requireWorthRetrying(e, backoff);
                    rounds = 0;
                }
                if (blocked) {
                    return outcome;
                }
                pause(backoff, failure);
            }
        }

        private boolean isWorthPassing(DownloadRequest step, Problem problem, boolean blocked, int rounds) {
            if (blocked && !OF_ONE_REVISION.contains(problem.code())) {
                return false;
            }
            Receipt commit = step.commit();
            boolean hasSuccessor = steps.newest()
                    .filter(newest -> commit != null && !FollowSteps.isSame(newest, commit))
                    .isPresent();
            // The differences of even the newest revision need the one before it.
            return blocked
                    ? hasSuccessor || (step.incremental() && problem.code() == ProblemCode.NO_SUCH_REVISION)
                    : hasSuccessor && rounds >= ROUNDS_BEFORE_PASSING.getOrDefault(problem.code(), Integer.MAX_VALUE);
        }

        private TransactionInfo passOver(TransactionId id, DownloadRequest step, Problem problem) {
            TransactionInfo ended = outbox.rollBack(id);
            if (ended.state() == TransactionState.ROLLED_BACK) {
                obstacle = "Revision " + step.at() + " could not be downloaded: " + problem.message();
            }
            return ended;
        }

        private List<DownloadRequest> awaitSteps() {
            RetryBackoff backoff = new RetryBackoff();
            while (true) {
                try {
                    List<DownloadRequest> due = steps.due(obstacle);
                    obstacle = null;
                    if (!due.isEmpty()) {
                        return due;
                    }
                } catch (SatchelException e) {
                    pause(backoff, requireWorthRetrying(e, backoff));
                    continue;
                }
                backoff.reset();
                cancellation.pause(POLL);
            }
        }

        private void pause(RetryBackoff backoff, @Nullable SatchelException failure) {
            backoff.failed(LONGEST_WAIT, failure instanceof RetryLaterException later ? later.delay() : null);
            cancellation.pause(backoff.left());
        }

        /** Throws a failure that will not pass by itself. */
        private static SatchelException requireWorthRetrying(SatchelException failure, RetryBackoff backoff) {
            if (!RetryPolicy.isWorthRetrying(failure.problem(), backoff)) {
                throw failure;
            }
            return failure;
        }
    }
}
