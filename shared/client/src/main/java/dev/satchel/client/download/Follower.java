package dev.satchel.client.download;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.courier.Dispatch;
import dev.satchel.client.remote.OpenRemotes;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RetryLaterException;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a folder at a remote's newest revision, with one download for each commit. */
final class Follower {
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration POLL_OFFLINE = Duration.ofSeconds(5);
    private static final int LOG_PAGE = 100;
    private static final Set<ProblemCode> PASSING =
            EnumSet.of(ProblemCode.UNREACHABLE, ProblemCode.UNAVAILABLE, ProblemCode.INTERNAL);

    private final OpenRemotes remotes;
    private final Dispatch dispatch;
    private final Outbox outbox;
    private final Inspector inspector;

    @Inject
    Follower(OpenRemotes remotes, Dispatch dispatch, Outbox outbox, Inspector inspector) {
        this.remotes = remotes;
        this.dispatch = dispatch;
        this.outbox = outbox;
        this.inspector = inspector;
    }

    Optional<TransactionInfo> follow(
            RemoteAddress address, Request request, Consumer<TransactionInfo> steps, Cancellation cancellation) {
        Remote remote = remotes.to(address);
        if (!remote.abilities().contains(Ability.REVISIONS)) {
            throw ProblemCode.UNSUPPORTED.exception(
                    "This kind of remote keeps no revisions to follow. Run get again to bring what is new.");
        }
        try {
            // A step that an earlier run left in the queue comes first, or it would later take the folder back.
            Optional<TransactionInfo> stopped = inspector.unfinished().stream()
                    .filter(left -> left.remote().equals(address) && request.isFollowedBy(left.message()))
                    .flatMap(left -> take(left.id(), steps, cancellation).stream())
                    .findFirst();
            while (stopped.isEmpty()) {
                stopped = awaitSteps(remote, address, request, cancellation).stream()
                        .flatMap(step -> take(step.enqueue(dispatch, address), steps, cancellation).stream())
                        .findFirst();
            }
            return stopped;
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.CANCELLED) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Returns the download if it has not been delivered. */
    private Optional<TransactionInfo> take(
            TransactionId id, Consumer<TransactionInfo> steps, Cancellation cancellation) {
        steps.accept(inspector.get(id));
        TransactionInfo outcome = outbox.deliver(id, Outbox.Patience.ENDLESS, cancellation);
        steps.accept(outcome);
        cancellation.check();
        return Optional.of(outcome).filter(ended -> ended.state() != TransactionState.COMMITTED);
    }

    private List<Request> awaitSteps(Remote remote, RemoteAddress address, Request request, Cancellation cancellation) {
        while (true) {
            Duration pause = POLL;
            try {
                List<Request> steps = dueSteps(remote, address, request, cancellation);
                if (!steps.isEmpty()) {
                    return steps;
                }
            } catch (SatchelException e) {
                if (!PASSING.contains(e.code())) {
                    throw e;
                }
                pause = e instanceof RetryLaterException later ? later.delay() : POLL_OFFLINE;
            }
            cancellation.pause(pause);
        }
    }

    private List<Request> dueSteps(Remote remote, RemoteAddress address, Request request, Cancellation cancellation) {
        Optional<Receipt> position = FollowedFolder.position(address, request);
        Revision held = position.map(Receipt::revision).orElse(request.at());
        List<Receipt> commits = commitsFrom(remote, held, cancellation);
        if (position.isEmpty()) {
            return firstStep(address, request, commits);
        }
        if (commits.isEmpty()
                || !commits.get(0).transaction().equals(position.get().transaction())) {
            throw ProblemCode.NO_SUCH_REVISION.exception(
                    "%s is at revision %s, which the remote no longer has. Follow into a new folder.",
                    request.folder(), held);
        }
        return commits.stream()
                .skip(1)
                .map(commit -> request.following(commit, true))
                .toList();
    }

    private List<Request> firstStep(RemoteAddress address, Request request, List<Receipt> commits) {
        Revision at = request.at();
        if (at != null
                && at.number() > 0
                && (commits.isEmpty() || !at.equals(commits.get(0).revision()))) {
            throw ProblemCode.NO_SUCH_REVISION.exception("%s has no revision %s. Give one from the log.", address, at);
        }
        return commits.stream()
                .limit(1)
                .map(commit -> request.following(commit, false))
                .toList();
    }

    /** The commit of {@code first} and all later ones, oldest first; or the newest alone, if {@code first} is null. */
    private static List<Receipt> commitsFrom(Remote remote, @Nullable Revision first, Cancellation cancellation) {
        Deque<Receipt> commits = new ArrayDeque<>();
        for (List<Receipt> page = remote.log(null, 1, cancellation);
                !page.isEmpty();
                page = remote.log(commits.getFirst(), LOG_PAGE, cancellation)) {
            for (Receipt commit : page) {
                int order =
                        first == null ? 0 : requireNonNull(commit.revision()).compareTo(first);
                if (order >= 0) {
                    commits.addFirst(commit);
                }
                if (order <= 0) {
                    return List.copyOf(commits);
                }
            }
        }
        return List.copyOf(commits);
    }
}
