package dev.satchel.client.remote.plain;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Looks at what the steps of one round have left under the real names. A line gets a file's tag only if that file is
 * shown to have the line's content. Else a rival's file would pass for ours, and our next put would replace it unasked.
 */
final class PublishedCheck {
    /** @param unproven a step that an earlier attempt seemed to have taken, but whose content is not there */
    record Result(List<Line> lines, Optional<Step> unproven) {}

    private record Claimed(Step step, Line line, boolean inDoubt) {}

    private final Visit visit;
    private final Publisher publisher;
    private final Lookout lookout;
    private final List<Claimed> claimed = new ArrayList<>();
    private final Map<RemotePath, Integer> lastByPath = new HashMap<>();
    private final Map<RemotePath, RemotePath> moveTargets = new HashMap<>();

    PublishedCheck(Visit visit, Publisher publisher) {
        this.visit = visit;
        this.publisher = publisher;
        this.lookout = new Lookout(visit.store());
    }

    /**
     * @param tag what the step told of the file that it wrote, or {@link Stored#ANY}
     * @param inDoubt whether the step counts as taken only as far as its content is found
     */
    void add(Step step, String tag, boolean inDoubt) {
        for (Line line : step.lines()) {
            lastByPath.put(line.path(), claimed.size());
            claimed.add(new Claimed(step, tag.isEmpty() ? line : line.tagged(tag), inDoubt));
            if (step.kind() == Step.Kind.MOVE) {
                moveTargets.put(line.path(), step.path());
            }
        }
    }

    Result run() {
        List<Line> lines = new ArrayList<>(claimed.size());
        Step unproven = null;
        for (int index = 0; index < claimed.size(); index++) {
            Claimed each = claimed.get(index);
            Optional<Line> proven = proven(each, index);
            if (proven.isEmpty() && each.inDoubt()) {
                unproven = each.step();
            } else {
                lines.add(proven.orElse(each.line()));
            }
        }
        return new Result(lines, Optional.ofNullable(unproven));
    }

    private Optional<Line> proven(Claimed each, int index) {
        Line line = each.line();
        Entry after = line.after();
        if (after == null
                || !line.tag().isEmpty()
                || (after.isFolder() && !each.inDoubt())
                || index != lastByPath.getOrDefault(line.path(), index)) {
            return Optional.of(line);
        }
        return lookout.at(line.path())
                .filter(found -> found.isFolder() == after.isFolder())
                .filter(found -> found.isFolder() || (found.size() == after.size() && holds(found, line, after)))
                .map(found -> line.tagged(found.tag()));
    }

    /** Most stores keep a tag through a rename, so a file is seldom read. */
    private boolean holds(Stored found, Line line, Entry after) {
        return (!line.priorTag().isEmpty() && line.priorTag().equals(found.tag()))
                || wasMoved(found, moveTargets.get(line.path()), line)
                || hasDigest(found, after);
    }

    private boolean wasMoved(Stored found, @Nullable RemotePath target, Line line) {
        return target != null && publisher.isMovedCopy(found, target, line.priorTag());
    }

    private boolean hasDigest(Stored found, Entry after) {
        try {
            return after.sha256() != null
                    && Digests.of(visit.store().read(found, 0), visit.workers().cancellation())
                            .equals(after.sha256());
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.FORBIDDEN) {
                return false;
            }
            throw e;
        }
    }
}
