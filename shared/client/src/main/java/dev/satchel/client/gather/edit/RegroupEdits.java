package dev.satchel.client.gather.edit;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.Step;
import dev.satchel.client.deliver.copy.PlacedSource;
import dev.satchel.client.gather.fold.KnownTree;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes folded changes out of an open transaction, or into one. */
record RegroupEdits(GestureContext gesture) {
    void withdraw(List<GatheredChange> changes) {
        // Withdraw writes first, then moves (deepest first) while their paths are still valid. That frees the paths
        // that deletes go back to.
        Comparator<Change<LocalContent>> order = Comparator.<Change<LocalContent>>comparingInt(
                        change -> switch (change.kind()) {
                            case PUT, APPEND, RESTORE, MAKE_FOLDER, SET_METADATA -> 0;
                            case MOVE -> 1;
                            case DELETE -> 2;
                        })
                .thenComparing(Change::path, Comparator.reverseOrder());
        changes.stream()
                .map(GatheredChange::change)
                .sorted(order)
                .forEach(change -> gesture.record(new Step.Withdraw(change.kind(), change.path())));
        Set<RemotePath> sources = changes.stream()
                .flatMap(gathered -> gathered.change().takesOut().stream())
                .collect(Collectors.toSet());
        Optional<RemotePath> stuck = gesture.folded().stream()
                .flatMap(gathered -> gathered.change().takesOut().stream())
                .filter(sources::contains)
                .findFirst();
        if (stuck.isPresent()) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "'%s' cannot go back, as another change uses its place. Take that out first, or undo.",
                    stuck.get());
        }
    }

    /** Each keeps the version that it was made against. */
    void adopt(List<GatheredChange> changes) {
        gesture.borrowCopies(changes);
        for (GatheredChange gathered : changes) {
            Change<LocalContent> change = gathered.change();
            switch (change.kind()) {
                case MOVE -> {
                    gesture.catchUp();
                    KnownTree.Seen source = gesture.lookups.require(requireNonNull(change.from()));
                    new PathEdits(gesture).moveExactly(source, change.path(), change.expected());
                    gesture.catchUp();
                    continue;
                }
                case SET_METADATA -> gesture.lookups.require(change.path());
                case PUT ->
                    gesture.displacements.beforeAdopting(
                            new PlacedSource(change.path(), gathered.sources().get(0)));
                case RESTORE -> gesture.displacements.beforeRestoring(change.path());
                case APPEND, MAKE_FOLDER, DELETE -> {}
            }
            gesture.record(change);
        }
    }
}
