package dev.satchel.client.deliver.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** Small facts about folded changes. */
public final class PlannedChanges {
    private PlannedChanges() {}

    /** The path that a delete or a move takes out. */
    public static Optional<RemotePath> source(Change<?> change) {
        if (change instanceof Change.Move<?> move) {
            return Optional.of(move.from());
        }
        return change instanceof Change.Delete ? Optional.of(change.path()) : Optional.empty();
    }

    public static long bytes(List<GatheredChange> changes) {
        return changes.stream().mapToLong(GatheredChange::bytes).sum();
    }

    public static <C> Change<C> withMetadata(Change<C> change, Metadata metadata) {
        RemotePath path = change.path();
        Version expected = change.expected();
        if (change instanceof Change.Put<C> put) {
            return new Change.Put<>(path, expected, put.content(), metadata);
        }
        if (change instanceof Change.Append<C> append) {
            return new Change.Append<>(path, expected, append.content(), metadata);
        }
        if (change instanceof Change.Restore<C> restore) {
            return new Change.Restore<>(path, expected, restore.from(), restore.revision(), metadata);
        }
        if (change instanceof Change.MakeFolder) {
            return new Change.MakeFolder<>(path, expected, metadata);
        }
        return change instanceof Change.SetMetadata ? new Change.SetMetadata<>(path, expected, metadata) : change;
    }

    /**
     * Whether the changes of a later transaction touch what those of an earlier one do. A folder that the earlier one
     * only makes or labels does not hold up what goes into it.
     */
    public static boolean buildsOn(List<GatheredChange> later, List<GatheredChange> earlier) {
        NavigableSet<RemotePath> touched = new TreeSet<>();
        for (GatheredChange gathered : later) {
            touched.add(gathered.change().path());
            source(gathered.change()).ifPresent(touched::add);
        }
        for (GatheredChange gathered : earlier) {
            Change<LocalContent> change = gathered.change();
            boolean withContents = !(change instanceof Change.MakeFolder || change instanceof Change.SetMetadata);
            if (overlaps(touched, change.path(), withContents)
                    || source(change)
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
            if (source(gathered.change()).isPresent()) {
                return false;
            }
            byPath.put(gathered.change().path(), gathered.change());
        }
        return earlier.stream().map(GatheredChange::change).allMatch(change -> {
            Change<LocalContent> next = byPath.get(change.path());
            return next != null
                    && change.kind() != Change.Kind.MOVE
                    && change.kind() != Change.Kind.DELETE
                    && (next.kind() == Change.Kind.PUT
                            || (next.kind() == change.kind() && !(next instanceof Change.Write)))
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
