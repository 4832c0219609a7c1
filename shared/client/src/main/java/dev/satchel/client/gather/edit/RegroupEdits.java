package dev.satchel.client.gather.edit;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.Step;
import dev.satchel.client.deliver.copy.PlacedSource;
import dev.satchel.client.deliver.upload.PlannedChanges;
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
        // Writes first, then moves deepest first, while their paths still hold; by then the deletes' places are free.
        Comparator<Change<LocalContent>> order = Comparator.<Change<LocalContent>>comparingInt(
                        change -> change instanceof Change.Delete ? 2 : change instanceof Change.Move ? 1 : 0)
                .thenComparing(Change::path, Comparator.reverseOrder());
        changes.stream()
                .map(GatheredChange::change)
                .sorted(order)
                .forEach(change -> gesture.record(new Step.Withdraw(change.kind(), change.path())));
        Set<RemotePath> sources = changes.stream()
                .flatMap(gathered -> PlannedChanges.source(gathered.change()).stream())
                .collect(Collectors.toSet());
        Optional<RemotePath> stuck = gesture.folded().stream()
                .flatMap(gathered -> PlannedChanges.source(gathered.change()).stream())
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
            if (change instanceof Change.Move<LocalContent> move) {
                gesture.catchUp();
                new PathEdits(gesture).moveExactly(gesture.lookups.require(move.from()), move.path(), move.expected());
                gesture.catchUp();
                continue;
            }
            if (change instanceof Change.SetMetadata) {
                gesture.lookups.require(change.path());
            }
            if (change instanceof Change.Put<LocalContent> put) {
                gesture.displacements.beforeAdopting(
                        new PlacedSource(put.path(), put.content().files().get(0)));
            } else if (change instanceof Change.Restore) {
                gesture.displacements.beforeRestoring(change.path());
            }
            gesture.record(change);
        }
    }
}
