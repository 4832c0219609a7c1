package dev.satchel.client;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An open transaction as it stands.
 *
 * @param undo the name of the gesture that undo would take back
 * @param redo the name of the gesture that redo would bring back
 */
public record Gathering(
        List<GatheredChange> changes,
        @Nullable String undo,
        @Nullable String redo) {}
