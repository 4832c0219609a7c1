package dev.satchel.server.store;

import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Holds immutable packs by id. Any thread may call it. It fails with {@code remote-full}, with {@code unavailable}
 * where a retry may help, and with {@link DamagedException}; its streams throw the same, and no {@link IOException}.
 */
public interface PackStore extends AutoCloseable {
    /** A pack that is being written. Closed without {@link #finish}, it leaves nothing behind. */
    interface Draft extends AutoCloseable {
        void write(byte[] bytes, int offset, int length);

        /** Returns once the pack would survive a power cut. It never replaces another. */
        void finish();

        @Override
        void close();
    }

    record Item(long id, long bytes, Instant written) {}

    /**
     * Marks an unused store as belonging to one catalog, and refuses a store that belongs to another.
     *
     * @param mayBeNew false if the catalog has a store already, so that an unused one is the wrong one
     */
    void claim(String catalogId, boolean mayBeNew);

    Draft create(long id);

    /** Puts a sound pack in the place of a damaged one, in one step. */
    void replace(long id, FileChannel content);

    /** Part of a pack. The stream ends early if the pack does. */
    InputStream read(long id, long start, long length);

    /** How many bytes are worth reading before they are asked for, to save a request. */
    default int readAhead() {
        return 0;
    }

    /** Empty if the pack is not there. */
    OptionalLong size(long id);

    /** Does nothing if the pack is not there. */
    void delete(long id);

    /** Shows every pack, and may show drafts, in no set order. The visitor may delete them. */
    void forEach(Consumer<Item> visitor);

    /** A note, which is a small file beside the packs; empty if it is not there. */
    Optional<byte[]> readNote(String name);

    /** Writes such a file whole or not at all, and returns once it would survive a power cut. */
    void writeNote(String name, byte[] content);

    void deleteNote(String name);

    /**
     * Records a step's number so that it survives an older copy of the store being copied over this one. Only a folder
     * can do that.
     */
    default void markStep(long number) {}

    /** The highest step that has been marked, or 0. */
    default long markedStep() {
        return 0;
    }

    /** Fails unless the store answers. */
    void check();

    @Override
    void close();
}
