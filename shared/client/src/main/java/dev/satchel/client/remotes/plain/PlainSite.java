package dev.satchel.client.remotes.plain;

import dev.satchel.client.Cancellation;
import java.util.Set;

/** A folder, a WebDAV collection or a bucket. Safe from any thread, and making one does no I/O. */
public interface PlainSite extends AutoCloseable {
    Traits traits();

    /** The store, for one piece of work, all of which heeds {@code cancellation}. */
    SiteReader visit(Cancellation cancellation);

    @Override
    default void close() {}

    /**
     * What sets one kind of store apart.
     *
     * @param transfers how many files to move at once
     * @param steps how many names to change at once
     */
    record Traits(int transfers, int steps, Set<Trait> others) {
        public boolean has(Trait trait) {
            return others.contains(trait);
        }
    }

    enum Trait {
        /** A folder is a thing of its own: it outlasts its last file, and appears with all its files in one step. */
        REAL_FOLDERS,
        /** A file has its own time and executable bit. */
        ATTRIBUTES,
        /** A file carries a copy of its metadata. */
        LABELS,
        RESUMES_WITHIN_FILE
    }
}
