package dev.satchel.client.remotes;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.Version;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For the remotes that take new files and nothing else. */
public final class PutOnlyChanges {
    private PutOnlyChanges() {}

    /** All of a delivery's changes. Gathering has refused any other kind. */
    public static List<Change.Put<UploadContent>> of(UploadDelivery delivery) {
        List<Change.Put<UploadContent>> puts = new ArrayList<>();
        for (Change<UploadContent> change : delivery.changes()) {
            if (change.kind() != Change.Kind.PUT) {
                throw ProblemCode.UNSUPPORTED.exception(
                        "This kind of remote takes only new files, and cannot change '%s'. Roll the transaction back.",
                        change.path());
            }
            puts.add((Change.Put<UploadContent>) change);
        }
        return puts;
    }

    public static Metadata metadata(Change.Put<UploadContent> put) {
        return Metadata.NONE.patched(put.metadata());
    }

    /** A guess from the file's name. */
    public static String mediaType(Change.Put<UploadContent> put) {
        return requireNonNullElse(
                URLConnection.guessContentTypeFromName(put.path().name()), "application/octet-stream");
    }

    /** The file as it was sent. */
    public static Entry entry(Change.Put<UploadContent> put, @Nullable Sha256 sha256) {
        UploadContent content = put.content();
        return new Entry(
                put.path(),
                Entry.Type.FILE,
                content.size(),
                sha256,
                content.modified(),
                content.executable(),
                metadata(put),
                new Version(content.fingerprint()));
    }
}
