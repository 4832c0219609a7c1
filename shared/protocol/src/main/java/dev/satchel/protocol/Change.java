package dev.satchel.protocol;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a transaction does to a remote.
 *
 * <p>A remote is given a transaction's changes folded, and applies them in two phases:
 *
 * <ol>
 *   <li>It takes out every {@link Delete} and the {@code from} of every {@link Move}, deepest first. These paths
 *       are those from before the transaction.
 *   <li>It applies all but the deletes in {@linkplain RemotePath path order}, making missing parent folders. These
 *       paths are those from after the transaction. A path has at most one move and then at most one other change.
 * </ol>
 *
 * So two moves can swap names, and a change can reach into a folder that has been moved. {@link Conflict.Reason} says
 * when a change must stop the transaction.
 *
 * @param <C> what stands for a file's content: local files in a client, chunks on the wire
 */
public sealed interface Change<C> {
    /** The path that is written, or deleted. */
    RemotePath path();

    /** The version of the file or folder that the user had before them, or null if they saw none. */
    @Nullable
    Version expected();

    Kind kind();

    /** The same change for another path, or against another version. */
    Change<C> with(RemotePath path, @Nullable Version expected);

    /** The patch to the metadata of {@link #path}. */
    default Metadata metadata() {
        return Metadata.NONE;
    }

    /** The same change, with its content, if it has any, in another form. */
    @SuppressWarnings("unchecked") // Only a Write holds a C.
    default <D> Change<D> mapContent(Function<? super C, ? extends D> mapping) {
        if (this instanceof Put<C> put) {
            return new Put<>(put.path, put.expected, mapping.apply(put.content), put.metadata);
        }
        if (this instanceof Append<C> append) {
            return new Append<>(append.path, append.expected, mapping.apply(append.content), append.metadata);
        }
        return (Change<D>) this;
    }

    enum Kind {
        PUT,
        APPEND,
        RESTORE,
        MAKE_FOLDER,
        MOVE,
        DELETE,
        SET_METADATA
    }

    /** A change that brings content. */
    sealed interface Write<C> extends Change<C> {
        C content();
    }

    /** Makes a file or replaces its content. A replaced file keeps its metadata, patched. */
    record Put<C>(RemotePath path, @Nullable Version expected, C content, Metadata metadata) implements Write<C> {
        @Override
        public Kind kind() {
            return Kind.PUT;
        }

        @Override
        public Put<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new Put<>(newPath, newExpected, content, metadata);
        }
    }

    /** Adds content to the end of a file, making the file if there is none. */
    record Append<C>(RemotePath path, @Nullable Version expected, C content, Metadata metadata) implements Write<C> {
        @Override
        public Kind kind() {
            return Kind.APPEND;
        }

        @Override
        public Append<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new Append<>(newPath, newExpected, content, metadata);
        }
    }

    /** Gives a path the content, time and metadata (patched) of the file that was {@code from} at a revision. */
    record Restore<C>(
            RemotePath path, @Nullable Version expected, RemotePath from, Revision revision, Metadata metadata)
            implements Change<C> {
        @Override
        public Kind kind() {
            return Kind.RESTORE;
        }

        @Override
        public Restore<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new Restore<>(newPath, newExpected, from, revision, metadata);
        }
    }

    /** Makes a folder, unless it is there. */
    record MakeFolder<C>(RemotePath path, @Nullable Version expected, Metadata metadata) implements Change<C> {
        @Override
        public Kind kind() {
            return Kind.MAKE_FOLDER;
        }

        @Override
        public MakeFolder<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new MakeFolder<>(newPath, newExpected, metadata);
        }
    }

    /** Moves a file, or a folder with all that is in it, to a free path. {@code expected} is about {@code from}. */
    record Move<C>(RemotePath from, @Nullable Version expected, RemotePath path) implements Change<C> {
        @Override
        public Kind kind() {
            return Kind.MOVE;
        }

        @Override
        public Move<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new Move<>(from, newExpected, newPath);
        }
    }

    /**
     * Deletes a file or a folder.
     *
     * @param recursive whether a folder goes with whatever is in it; if not, the transaction must have emptied it
     */
    record Delete<C>(RemotePath path, @Nullable Version expected, boolean recursive) implements Change<C> {
        @Override
        public Kind kind() {
            return Kind.DELETE;
        }

        @Override
        public Delete<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new Delete<>(newPath, newExpected, recursive);
        }
    }

    /** Sets or removes keys on a file or folder. */
    record SetMetadata<C>(RemotePath path, @Nullable Version expected, Metadata metadata) implements Change<C> {
        @Override
        public Kind kind() {
            return Kind.SET_METADATA;
        }

        @Override
        public SetMetadata<C> with(RemotePath newPath, @Nullable Version newExpected) {
            return new SetMetadata<>(newPath, newExpected, metadata);
        }
    }
}
