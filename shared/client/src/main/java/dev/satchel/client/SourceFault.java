package dev.satchel.client;

import dev.satchel.protocol.RemotePath;
import java.nio.file.Path;

/**
 * A local file that is not as it was at the commit, and the path that it was to be put at. A file that came from a card,
 * or was copied before the commit, is at fault if it is not as it was then.
 */
public record SourceFault(RemotePath path, Path file, boolean missing, Copy copy) {
    /** What the private copy has of the file as it was. */
    public enum Copy {
        NONE,
        /** All of it, so {@link SourceRemedy.KeepAdded} and {@link SourceRemedy.KeepBoth} can send it. */
        SOUND,
        DAMAGED
    }

    public SourceFault(RemotePath path, Path file, boolean missing) {
        this(path, file, missing, Copy.NONE);
    }
}
