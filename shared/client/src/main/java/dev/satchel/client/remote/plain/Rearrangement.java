package dev.satchel.client.remote.plain;

import dev.satchel.client.remote.Content;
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
final class Rearrangement {
    /**
     * What will be at a path.
     *
     * @param now where the store has it before anything moves
     */
    record Found(Stored now, Entry entry) {
        boolean moves() {
            return !now.path().equals(entry.path());
        }

        Stored then() {
            return moves() ? now.at(entry.path()) : now;
        }
    }

    private final Lookout lookout;
    private final Ledger ledger;
    private final Waves waves;
    private final Consumer<Conflict> conflicts;
    private final RemotePath held;
    private final Map<RemotePath, Change<?>> takenOut = new TreeMap<>();
    private final Map<String, RemotePath> takenOutByLetters = new HashMap<>();
    private final NavigableMap<RemotePath, RemotePath> sourcesByTarget = new TreeMap<>();
    private final Tangles tangles;
    private final boolean anyTangled;

    /** @param held a hidden folder, where tangled moves keep their sources meanwhile */
    Rearrangement(
            List<Change<Content>> changes,
            Lookout lookout,
            Ledger ledger,
            RemotePath held,
            Waves waves,
            Consumer<Conflict> conflicts) {
        this.lookout = lookout;
        this.ledger = ledger;
        this.held = held;
        this.waves = waves;
        this.conflicts = conflicts;
        for (Change<?> change : changes) {
            if (change instanceof Change.Move || change instanceof Change.Delete) {
                RemotePath source = change instanceof Change.Move<?> move ? move.from() : change.path();
                takenOut.put(source, change);
                takenOutByLetters.put(Tangles.folded(source), source);
            }
        }
        this.tangles = new Tangles(takenOut.values());
        this.anyTangled =
                changes.stream().anyMatch(change -> change instanceof Change.Move<?> move && tangles.isTangled(move));
    }

    /** Checks the first phase, and plans its deletes. */
    void takeOut() {
        takenOut.forEach((source, change) -> {
            Stored found = lookout.at(source).orElse(null);
            Optional<Conflict> conflict = ConflictRules.atSource(change, found == null ? null : ledger.describe(found));
            conflict.ifPresent(conflicts);
            if (conflict.isEmpty() && change instanceof Change.Delete<?> delete) {
                delete(delete, found);
            }
        });
    }

    /** Plans a move, once its target has been checked. Moves must come in path order. */
    void move(Change.Move<?> move) {
        sourcesByTarget.put(move.path(), move.from());
        Stored top = lookout.at(move.from()).orElse(null);
        if (top == null) {
            return;
        }
        List<Line> leaving = new ArrayList<>(List.of(Line.gone(ledger.describe(top))));
        List<Line> arriving =
                new ArrayList<>(List.of(Line.made(ledger.describe(top).at(move.path()))
                        .taggedBefore(top.tag())
                        .completing(move)));
        for (Stored inside : staying(top)) {
            Entry entry = ledger.describe(inside);
            leaving.add(Line.gone(entry));
            arriving.add(Line.made(entry.at(move.path().resolve(inside.path().relativeTo(move.from()))))
                    .taggedBefore(inside.tag()));
        }
        if (tangles.isTangled(move)) {
            RemotePath hold = held.child(Digests.key(move.from().toString()));
            waves.add(Waves.Phase.TAKE_OUT, move.from(), Step.move(top, hold, true, leaving));
            waves.add(Waves.Phase.PUT_IN, move.path(), Step.move(top.at(hold), move.path(), true, arriving));
        } else {
            leaving.addAll(arriving);
            waves.add(Waves.Phase.MOVE, move.path(), Step.move(top, move.path(), false, leaving));
        }
    }

    /** What is at {@code path} after the first phase and the moves so far. */
    Optional<Found> at(RemotePath path) {
        RemotePath target = sourcesByTarget.isEmpty() ? RemotePath.ROOT : path;
        while (!target.isRoot() && !sourcesByTarget.containsKey(target)) {
            target = target.parent();
        }
        RemotePath source = sourcesByTarget.getOrDefault(target, RemotePath.ROOT);
        RemotePath origin = source.resolve(path.relativeTo(target));
        return leaves(origin, source)
                ? Optional.empty()
                : lookout.at(origin)
                        .filter(found -> !isTakenOutInOtherLetters(found))
                        .map(found -> new Found(found, ledger.describe(found).at(path)));
    }

    boolean receivesAMove(RemotePath folder) {
        RemotePath next = sourcesByTarget.ceilingKey(folder);
        return next != null && folder.contains(next);
    }

    /** The folders that lose something and stay, by their paths afterwards. */
    Set<RemotePath> thinned() {
        Set<RemotePath> folders = new TreeSet<>();
        for (RemotePath source : takenOut.keySet()) {
            RemotePath folder = source.parent();
            RemotePath above = folder;
            while (!above.isRoot() && !takenOut.containsKey(above)) {
                above = above.parent();
            }
            Change<?> change = takenOut.get(above);
            if (!folder.isRoot()
                    && !(change instanceof Change.Delete)
                    && lookout.at(source).isPresent()) {
                folders.add(change == null ? folder : change.path().resolve(folder.relativeTo(above)));
            }
        }
        return folders;
    }

    private void delete(Change.Delete<?> delete, @Nullable Stored found) {
        if (found == null) {
            Line nothing = new Line(delete.path(), null, null, Stored.ANY, null).completing(delete);
            waves.add(Waves.Phase.REMOVE_FILES, delete.path(), Step.of(Step.Kind.NOTE, null, nothing));
            return;
        }
        if (delete.recursive()) {
            staying(found).forEach(inside -> remove(inside, Line.gone(ledger.describe(inside))));
        } else if (found.isFolder()) {
            lookout.children(found).stream()
                    .filter(child -> !takenOut.containsKey(child.path()))
                    .forEach(child -> conflicts.accept(ConflictRules.gained(ledger.describe(child))));
        }
        remove(found, Line.gone(ledger.describe(found)).completing(delete));
    }

    private void remove(Stored found, Line line) {
        Step step = Step.of(Step.Kind.REMOVE, found, line);
        if (found.isFolder() && tangles.holdsASource(found.path())) {
            waves.add(Waves.Phase.TAKE_OUT, found.path(), step.firm(anyTangled));
        } else {
            waves.add(found.isFolder() ? Waves.Phase.REMOVE_FOLDERS : Waves.Phase.REMOVE_FILES, found.path(), step);
        }
    }

    /** All below {@code top} that no other change takes out of it. */
    private List<Stored> staying(Stored top) {
        return top.isFolder()
                ? lookout.below(top).stream()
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

    /** A store that is blind to letter case answers for {@code A} with the {@code a} that is being renamed to it. */
    private boolean isTakenOutInOtherLetters(Stored found) {
        RemotePath twin = takenOutByLetters.get(Tangles.folded(found.path()));
        return twin != null
                && !takenOut.containsKey(found.path())
                && lookout.at(found.path().parent()).stream()
                        .flatMap(folder -> lookout.children(folder).stream())
                        .noneMatch(sibling -> sibling.path().equals(found.path()));
    }
}
