package dev.satchel.client.remote.dav;

import dev.satchel.client.remote.plain.Stored;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * One answer to a PROPFIND.
 *
 * @param etag in its quotes, and without the mark of a weak one; empty if the server gives none
 */
record Resource(List<String> names, boolean isFolder, long size, Instant modified, String etag) {
    /** Apache calls an ETag weak for a second after a write, and the same one strong later. */
    static String strong(String etag) {
        return etag.strip().replaceFirst("^W/", "");
    }

    String name() {
        return names.isEmpty() ? "" : names.get(names.size() - 1);
    }

    String tag() {
        return etag.isEmpty() ? size + "-" + modified.getEpochSecond() : etag;
    }

    boolean isStill(Stored seen) {
        return isFolder == seen.isFolder()
                && (seen.tag().equals(Stored.ANY) || seen.tag().equals(tag()));
    }

    Optional<Stored> in(Stored folder, String name) {
        return isFolder ? folder.folder(name, modified) : folder.file(name, size, modified, false, tag());
    }
}
