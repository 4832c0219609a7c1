package dev.satchel.client.remotes.plain;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds the moves that depend on each other, as when two names are swapped. It ignores case, as a store may. */
final class DependentMoves {
    private final TreeMap<String, Integer> ends = new TreeMap<>();
    private final Set<String> aboveSources = new HashSet<>();
    private final Set<String> lateDeletes = new HashSet<>();

    DependentMoves(Collection<? extends Change<?>> takenOut) {
        for (Change<?> change : takenOut) {
            change.asMove().ifPresent(move -> {
                ends.merge(folded(move.from()), 1, Integer::sum);
                ends.merge(folded(move.path()), 1, Integer::sum);
                upFrom(move.from().parent()).forEach(aboveSources::add);
            });
        }
        takenOut.stream()
                .filter(change -> !change.leavesEntry() && holdsASource(change.path()))
                .forEach(delete -> lateDeletes.add(folded(delete.path())));
    }

    static String folded(RemotePath path) {
        return path.toString().toUpperCase(Locale.ROOT);
    }

    /** Whether something is moved out of the folder. */
    boolean holdsASource(RemotePath folder) {
        return aboveSources.contains(folded(folder));
    }

    boolean isDependent(Change.Move<?> move) {
        return meetsAnother(move.from())
                || meetsAnother(move.path())
                || upFrom(move.path()).anyMatch(lateDeletes::contains);
    }

    private boolean meetsAnother(RemotePath end) {
        String inside = folded(end) + "/";
        String next = ends.ceilingKey(inside);
        return (next != null && next.startsWith(inside))
                || upFrom(end).mapToInt(path -> ends.getOrDefault(path, 0)).sum() > 1;
    }

    private static Stream<String> upFrom(RemotePath path) {
        return Stream.iterate(path, above -> !above.isRoot(), RemotePath::parent)
                .map(DependentMoves::folded);
    }
}
