package dev.satchel.client.remotes.plain;

import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Sorts steps into batches. A batch's steps may run in parallel, and be repeated, until the next batch begins. */
final class StepOrder {
    /** In the order in which they come. */
    enum Phase {
        REMOVE_FILES,
        REMOVE_FOLDERS,
        /** Moves that depend on no other. */
        MOVE,
        /** Deepest first: dependent moves put their sources aside, and emptied folders that are to be deleted go. */
        TAKE_OUT,
        PUT_IN,
        MAKE_FOLDERS,
        WRITE
    }

    private final Map<Phase, SortedMap<Integer, List<PublishStep>>> steps = new EnumMap<>(Phase.class);

    /** @param place the path whose depth orders the step within its phase */
    void add(Phase phase, RemotePath place, PublishStep step) {
        int rank = switch (phase) {
            case REMOVE_FOLDERS, TAKE_OUT -> -place.names().size();
            case PUT_IN, MAKE_FOLDERS -> place.names().size();
            case REMOVE_FILES, MOVE, WRITE -> 0;
        };
        steps.computeIfAbsent(phase, same -> new TreeMap<>())
                .computeIfAbsent(rank, same -> new ArrayList<>())
                .add(step);
    }

    List<List<PublishStep>> inOrder() {
        return steps.values().stream().flatMap(ranks -> ranks.values().stream()).toList();
    }
}
