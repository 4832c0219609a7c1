package dev.satchel.client.remotes.dav;

import dev.satchel.client.remotes.plain.SiteEntry;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * One answer to a PROPFIND.
 *
 * @param etag with its quotes and without a {@code W/} prefix; empty if the server gives none
 */
record DavResource(List<String> names, boolean isFolder, long size, Instant modified, String etag) {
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

    boolean isStill(SiteEntry seen) {
        return isFolder == seen.isFolder() && seen.matches(tag());
    }

    Optional<SiteEntry> in(SiteEntry folder, String name) {
        return isFolder ? folder.folder(name, modified) : folder.file(name, size, modified, false, tag());
    }
}
