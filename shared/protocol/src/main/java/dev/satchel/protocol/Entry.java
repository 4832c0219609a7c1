package dev.satchel.protocol;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder as a remote holds it.
 *
 * @param size in bytes; 0 for a folder
 * @param sha256 null for a folder, and where the remote does not know it
 * @param modified to the millisecond: a file's own time, or when a folder was made
 */
public record Entry(
        RemotePath path,
        Type type,
        long size,
        @Nullable Sha256 sha256,
        Instant modified,
        boolean executable,
        Metadata metadata,
        Version version) {

    public enum Type {
        FILE,
        FOLDER;

        /** Where kinds of entry must be treated differently, use a {@code switch} with no default in place of this. */
        public boolean isFolder() {
            return switch (this) {
                case FILE -> false;
                case FOLDER -> true;
            };
        }
    }

    /** A file whose version follows from its content and labels, as on a Satchel server. */
    public static Entry file(
            RemotePath path, long size, Sha256 sha256, Instant modified, boolean executable, Metadata metadata) {
        return new Entry(
                path, Type.FILE, size, sha256, modified, executable, metadata, Version.ofFile(sha256, metadata));
    }

    public static Entry folder(RemotePath path, Instant modified, Metadata metadata) {
        return new Entry(path, Type.FOLDER, 0, null, modified, false, metadata, Version.ofFolder(metadata));
    }

    public boolean isFolder() {
        return type.isFolder();
    }

    /** The same entry at another path. */
    public Entry at(RemotePath newPath) {
        return new Entry(newPath, type, size, sha256, modified, executable, metadata, version);
    }
}
