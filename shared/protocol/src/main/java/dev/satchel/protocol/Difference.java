package dev.satchel.protocol;

import org.jspecify.annotations.Nullable;

/** What one revision did to one path. At least one side is there. A move is one path gone and another new. */
public record Difference(
        RemotePath path, @Nullable Entry before, @Nullable Entry after) {}
