package dev.satchel.client.gather.fold;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.Step;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiConsumer;

/** Turns folded changes back into steps that fold to the same, so that more steps can follow them. */
public final class ChangeUnfolder {
    private ChangeUnfolder() {}

    /**
     * Folded moves happen all at once, as when two files swap names. Steps run in turn, so each move goes through a
     * temporary name.
     */
    public static void steps(List<GatheredChange> changes, BiConsumer<Step, String> stepAndComponent) {
        String aside = UUID.randomUUID() + "-";
        NavigableMap<RemotePath, GatheredChange> sources = new TreeMap<>();
        changes.forEach(gathered -> gathered.change().takesOut().ifPresent(from -> sources.put(from, gathered)));
        Map<RemotePath, RemotePath> waiting = new HashMap<>();
        sources.descendingMap().forEach((from, gathered) -> {
            Change<LocalContent> change = gathered.change();
            if (change.leavesEntry()) {
                RemotePath stop = RemotePath.of(aside + waiting.size());
                waiting.put(from, stop);
                change = change.with(stop, change.expected());
            }
            stepAndComponent.accept(new Step.Apply(change), gathered.component());
        });
        for (GatheredChange gathered : changes) {
            Change<LocalContent> change = gathered.change();
            if (change.kind() == Change.Kind.MOVE) {
                change =
                        new Change.Move<>(requireNonNull(waiting.get(change.from())), change.expected(), change.path());
            }
            if (change.leavesEntry()) {
                stepAndComponent.accept(new Step.Apply(change), gathered.component());
            }
        }
    }
}
