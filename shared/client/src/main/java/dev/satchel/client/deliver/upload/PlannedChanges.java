package dev.satchel.client.deliver.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Small facts about folded changes. */
public final class PlannedChanges {
    private PlannedChanges() {}

    public static long bytes(List<GatheredChange> changes) {
        return changes.stream().mapToLong(GatheredChange::bytes).sum();
    }

    /**
     * Whether the changes of a later transaction touch what those of an earlier one do. A folder that the earlier one
     * only makes or labels does not hold up what goes into it.
     */
    public static boolean buildsOn(List<GatheredChange> later, List<GatheredChange> earlier) {
        NavigableSet<RemotePath> touched = new TreeSet<>();
        for (GatheredChange gathered : later) {
            touched.add(gathered.change().path());
            gathered.change().takesOut().ifPresent(touched::add);
        }
        for (GatheredChange gathered : earlier) {
            Change<LocalContent> change = gathered.change();
            boolean withContents = switch (change.kind()) {
                case PUT, APPEND, RESTORE, MOVE, DELETE -> true;
                case MAKE_FOLDER, SET_METADATA -> false;
            };
            if (overlaps(touched, change.path(), withContents)
                    || change.takesOut()
                            .filter(from -> overlaps(touched, from, true))
                            .isPresent()) {
                return true;
            }
        }
        return false;
    }

    /** Whether a tree looks the same after {@code later} with or without {@code earlier} before it. */
    public static boolean supersedes(List<GatheredChange> later, List<GatheredChange> earlier) {
        if (earlier.size() > later.size()) {
            return false;
        }
        Map<RemotePath, Change<LocalContent>> byPath = new HashMap<>();
        for (GatheredChange gathered : later) {
            if (gathered.change().takesOut().isPresent()) {
                return false;
            }
            byPath.put(gathered.change().path(), gathered.change());
        }
        return earlier.stream().map(GatheredChange::change).allMatch(change -> {
            Change<LocalContent> next = byPath.get(change.path());
            return next != null
                    && change.takesOut().isEmpty()
                    && (next.kind() == Change.Kind.PUT || (next.kind() == change.kind() && next.content() == null))
                    && next.metadata()
                            .values()
                            .keySet()
                            .containsAll(change.metadata().values().keySet());
        });
    }

    private static boolean overlaps(NavigableSet<RemotePath> touched, RemotePath path, boolean withContents) {
        for (RemotePath above = path; !above.isRoot(); above = above.parent()) {
            if (touched.contains(above)) {
                return true;
            }
        }
        RemotePath next = touched.higher(path);
        return withContents && next != null && path.contains(next);
    }
}
