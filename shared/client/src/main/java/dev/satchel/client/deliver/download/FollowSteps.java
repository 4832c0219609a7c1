package dev.satchel.client.deliver.download;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.remote.Remote;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out, from the remote's log, the downloads that take a followed folder to the newest revision. */
record FollowSteps(Remote remote, RemoteAddress address, DownloadRequest request, Cancellation cancellation) {
    private static final int LOG_PAGE = 100;

    /** @param obstacle what kept the folder from its next revision, if it is to go straight to the newest */
    List<DownloadRequest> due(@Nullable String obstacle) {
        Optional<Receipt> position = FollowedFolder.position(address, request);
        if (position.isEmpty()) {
            return obstacle == null ? first() : firstPast(obstacle);
        }
        Revision held = requireNonNull(position.get().revision());
        List<Receipt> commits = commitsFrom(held);
        if (commits.isEmpty() || !isSame(commits.get(0), position.get())) {
            return newest().map(newest -> request.catchingUp(newest, CatchUpReason.fromLost(position.get()))).stream()
                    .toList();
        }
        if (obstacle != null && commits.size() > 1) {
            Receipt newest = commits.get(commits.size() - 1);
            return List.of(request.catchingUp(newest, CatchUpReason.past(obstacle, held.next(), newest)));
        }
        return commits.stream()
                .skip(1)
                .map(commit -> request.following(commit, true))
                .toList();
    }

    Optional<Receipt> newest() {
        return remote.log(null, 1, cancellation).stream().findFirst();
    }

    /** After a restore, a revision's number may be another commit's, or that of the same transaction sent again. */
    static boolean isSame(Receipt one, Receipt other) {
        return one.transaction().equals(other.transaction()) && one.time().equals(other.time());
    }

    private List<DownloadRequest> first() {
        Revision at = request.at();
        List<Receipt> commits = commitsFrom(at);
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

    private List<DownloadRequest> firstPast(String obstacle) {
        return newest()
                .map(newest -> request.catchingUp(
                        newest, new CatchUpReason("Began at the newest revision. " + obstacle, null)))
                .stream()
                .toList();
    }

    /** The commit of {@code first} and all later ones, oldest first; or the newest alone, if {@code first} is null. */
    private List<Receipt> commitsFrom(@Nullable Revision first) {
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
