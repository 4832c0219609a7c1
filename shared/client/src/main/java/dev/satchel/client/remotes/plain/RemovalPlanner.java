package dev.satchel.client.remotes.plain;

import dev.satchel.client.remote.UploadContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.conflict.ConflictRules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plans the deletes and moves of a transaction, and shows the store as they will leave it. */
final class RemovalPlanner {
    /**
     * What will be at a path.
     *
     * @param now where the store has it before anything moves
     */
    record Found(SiteEntry now, Entry entry) {
        boolean moves() {
            return !now.path().equals(entry.path());
        }

        SiteEntry then() {
            return moves() ? now.at(entry.path()) : now;
        }
    }

    private final StatCache stats;
    private final ManifestIndex index;
    private final StepOrder order;
    private final Consumer<Conflict> conflicts;
    private final RemotePath held;
    private final Map<RemotePath, Change<?>> takenOut = new TreeMap<>();
    private final Map<String, RemotePath> takenOutIgnoringCase = new HashMap<>();
    private final NavigableMap<RemotePath, RemotePath> sourcesByTarget = new TreeMap<>();
    private final DependentMoves dependentMoves;
    private final boolean anyDependent;

    /** @param held a hidden folder, where dependent moves keep their sources until the targets are free */
    RemovalPlanner(
            List<Change<UploadContent>> changes,
            StatCache stats,
            ManifestIndex index,
            RemotePath held,
            StepOrder order,
            Consumer<Conflict> conflicts) {
        this.stats = stats;
        this.index = index;
        this.held = held;
        this.order = order;
        this.conflicts = conflicts;
        for (Change<?> change : changes) {
            change.takesOut().ifPresent(source -> {
                takenOut.put(source, change);
                takenOutIgnoringCase.put(DependentMoves.folded(source), source);
            });
        }
        this.dependentMoves = new DependentMoves(takenOut.values());
        this.anyDependent =
                changes.stream().flatMap(change -> change.asMove().stream()).anyMatch(dependentMoves::isDependent);
    }

    /** Checks the deletes and the sources of the moves for conflicts, and plans the deletes. */
    void takeOut() {
        takenOut.forEach((source, change) -> {
            SiteEntry found = stats.at(source).orElse(null);
            Optional<Conflict> conflict = ConflictRules.atSource(change, found == null ? null : index.describe(found));
            conflict.ifPresent(conflicts);
            if (conflict.isEmpty() && change.kind() == Change.Kind.DELETE) {
                delete((Change.Delete<?>) change, found);
            }
        });
    }

    /** Plans a move, once its target has been checked. Moves must come in path order. */
    void move(Change.Move<?> move) {
        sourcesByTarget.put(move.path(), move.from());
        SiteEntry top = stats.at(move.from()).orElse(null);
        if (top == null) {
            return;
        }
        List<ManifestLine> leaving = new ArrayList<>(List.of(ManifestLine.gone(index.describe(top))));
        List<ManifestLine> arriving =
                new ArrayList<>(List.of(ManifestLine.made(index.describe(top).at(move.path()))
                        .taggedBefore(top.tag())
                        .completing(move)));
        for (SiteEntry inside : staying(top)) {
            Entry entry = index.describe(inside);
            leaving.add(ManifestLine.gone(entry));
            arriving.add(ManifestLine.made(
                            entry.at(move.path().resolve(inside.path().relativeTo(move.from()))))
                    .taggedBefore(inside.tag()));
        }
        if (dependentMoves.isDependent(move)) {
            RemotePath hold = held.child(DigestNotes.key(move.from().toString()));
            order.add(StepOrder.Phase.TAKE_OUT, move.from(), PublishStep.move(top, hold, true, leaving));
            order.add(StepOrder.Phase.PUT_IN, move.path(), PublishStep.move(top.at(hold), move.path(), true, arriving));
        } else {
            leaving.addAll(arriving);
            order.add(StepOrder.Phase.MOVE, move.path(), PublishStep.move(top, move.path(), false, leaving));
        }
    }

    /** What is at {@code path} after the deletes, and the moves that have been planned so far. */
    Optional<Found> at(RemotePath path) {
        RemotePath target = sourcesByTarget.isEmpty() ? RemotePath.ROOT : path;
        while (!target.isRoot() && !sourcesByTarget.containsKey(target)) {
            target = target.parent();
        }
        RemotePath source = sourcesByTarget.getOrDefault(target, RemotePath.ROOT);
        RemotePath origin = source.resolve(path.relativeTo(target));
        return leaves(origin, source)
                ? Optional.empty()
                : stats.at(origin)
                        .filter(found -> !isTakenOutInOtherCase(found))
                        .map(found -> new Found(found, index.describe(found).at(path)));
    }

    boolean receivesAMove(RemotePath folder) {
        RemotePath next = sourcesByTarget.ceilingKey(folder);
        return next != null && folder.contains(next);
    }

    /** The remaining folders that something is deleted or moved from, by their final paths. */
    Set<RemotePath> foldersLosingEntries() {
        Set<RemotePath> folders = new TreeSet<>();
        for (RemotePath source : takenOut.keySet()) {
            RemotePath folder = source.parent();
            RemotePath above = folder;
            while (!above.isRoot() && !takenOut.containsKey(above)) {
                above = above.parent();
            }
            Change<?> change = takenOut.get(above);
            if (!folder.isRoot()
                    && (change == null || change.leavesEntry())
                    && stats.at(source).isPresent()) {
                folders.add(change == null ? folder : change.path().resolve(folder.relativeTo(above)));
            }
        }
        return folders;
    }

    private void delete(Change.Delete<?> delete, @Nullable SiteEntry found) {
        if (found == null) {
            ManifestLine nothing = new ManifestLine(delete.path(), null, null, SiteEntry.ANY, null).completing(delete);
            order.add(
                    StepOrder.Phase.REMOVE_FILES, delete.path(), PublishStep.of(PublishStep.Kind.NOTE, null, nothing));
            return;
        }
        if (delete.recursive()) {
            staying(found).forEach(inside -> remove(inside, ManifestLine.gone(index.describe(inside))));
        } else if (found.isFolder()) {
            stats.children(found).stream()
                    .filter(child -> !takenOut.containsKey(child.path()))
                    .forEach(child -> conflicts.accept(ConflictRules.gained(index.describe(child))));
        }
        remove(found, ManifestLine.gone(index.describe(found)).completing(delete));
    }

    private void remove(SiteEntry found, ManifestLine line) {
        PublishStep step = PublishStep.of(PublishStep.Kind.REMOVE, found, line);
        if (found.isFolder() && dependentMoves.holdsASource(found.path())) {
            order.add(StepOrder.Phase.TAKE_OUT, found.path(), step.mustFinish(anyDependent));
        } else {
            order.add(
                    found.isFolder() ? StepOrder.Phase.REMOVE_FOLDERS : StepOrder.Phase.REMOVE_FILES,
                    found.path(),
                    step);
        }
    }

    /** All below {@code top} that no other change takes out of it. */
    private List<SiteEntry> staying(SiteEntry top) {
        return top.isFolder()
                ? stats.below(top).stream()
                        .filter(inside -> !leaves(inside.path(), top.path()))
                        .toList()
                : List.of();
    }

    private boolean leaves(RemotePath path, RemotePath folder) {
        for (RemotePath above = path; !takenOut.isEmpty() && !above.equals(folder); above = above.parent()) {
            if (takenOut.containsKey(above)) {
                return true;
            }
        }
        return false;
    }

    /** A case-insensitive store answers for {@code A} with the {@code a} that is being renamed to it. */
    private boolean isTakenOutInOtherCase(SiteEntry found) {
        RemotePath twin = takenOutIgnoringCase.get(DependentMoves.folded(found.path()));
        return twin != null
                && !takenOut.containsKey(found.path())
                && stats.at(found.path().parent()).stream()
                        .flatMap(folder -> stats.children(folder).stream())
                        .noneMatch(sibling -> sibling.path().equals(found.path()));
    }
}
