package dev.satchel.client.remotes.plain;

import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Sorts steps into waves. The steps of a wave may be taken at once, and taken again, until the next wave begins. */
final class StepOrder {
    /** In the order in which they come. */
    enum Phase {
        REMOVE_FILES,
        REMOVE_FOLDERS,
        /** Moves that touch no other. */
        MOVE,
        /** Deepest first: the other moves take out their sources, and the folders that moves have emptied go. */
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
