package dev.satchel.client.remotes.plain;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.JsonCodec;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file or folder as the store lists it, without what the manifests add.
 *
 * @param location the path in the store's own spelling, which need not be NFC
 * @param tag changes whenever a file is written; {@link #ANY} for a folder
 */
public record SiteEntry(
        RemotePath path,
        String location,
        boolean isFolder,
        long size,
        Instant modified,
        boolean executable,
        String tag) {
    /** In place of a tag that is not known, or is not to be checked. */
    public static final String ANY = "";

    public static final SiteEntry ROOT = folder(RemotePath.ROOT);

    static final JsonCodec<SiteEntry> CODEC = new JsonCodec<>(
            (entry, json) -> json.text("path", entry.path())
                    .text("location", entry.location())
                    .flag("folder", entry.isFolder())
                    .number("size", entry.size())
                    .text("tag", entry.tag()),
            json -> new SiteEntry(
                    json.path("path"),
                    json.text("location"),
                    json.flag("folder"),
                    json.number("size"),
                    Instant.EPOCH,
                    false,
                    json.text("tag")));

    private static final Logger LOG = LoggerFactory.getLogger(SiteEntry.class);

    /** The folder at {@code path}, whether it exists or not. */
    public static SiteEntry folder(RemotePath path) {
        return new SiteEntry(path, path.toString(), true, 0, Instant.EPOCH, false, ANY);
    }

    /** A child of this folder; empty if its name is not valid in a {@link RemotePath}. */
    public Optional<SiteEntry> folder(String name, Instant time) {
        return pathOf(name).map(child -> new SiteEntry(child, locationOf(name), true, 0, inMillis(time), false, ANY));
    }

    /** A child of this folder; empty if its name is not valid in a {@link RemotePath}. */
    public Optional<SiteEntry> file(String name, long bytes, Instant time, boolean isExecutable, String fileTag) {
        return pathOf(name)
                .map(child ->
                        new SiteEntry(child, locationOf(name), false, bytes, inMillis(time), isExecutable, fileTag));
    }

    public String locationOf(String name) {
        return location.isEmpty() ? name : location + "/" + name;
    }

    /** Whether a file that now has {@code foundTag} is still the version that was seen here. */
    public boolean matches(String foundTag) {
        return tag.equals(ANY) || tag.equals(foundTag);
    }

    public SatchelException changed() {
        return ProblemCode.CORRUPT_CONTENT.exception("'%s' was changed while it was being read. Try again.", path);
    }

    /** The same, once it has been moved. */
    SiteEntry at(RemotePath newPath) {
        return new SiteEntry(newPath, newPath.toString(), isFolder, size, modified, executable, tag);
    }

    SiteEntry inAnyVersion() {
        return new SiteEntry(path, location, isFolder, size, modified, executable, ANY);
    }

    private Optional<RemotePath> pathOf(String name) {
        try {
            return Optional.of(path.child(name));
        } catch (SatchelException e) {
            LOG.warn("An entry of '{}' is passed over: {}", path, e.getMessage());
            return Optional.empty();
        }
    }

    private static Instant inMillis(Instant time) {
        return time.truncatedTo(ChronoUnit.MILLIS);
    }
}
