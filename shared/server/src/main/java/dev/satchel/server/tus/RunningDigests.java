package dev.satchel.server.tus;

import dev.satchel.protocol.Sha256;
import dev.satchel.server.catalog.TusUpload;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The running SHA-256 of each upload. It only saves time: if an upload went on at another server or after a restart,
 * its content is read once more at the end.
 */
final class RunningDigests {
    private static final int MAX_COUNT = 10_000;

    private final Map<String, Progress> uploads = new LinkedHashMap<>();

    private record Progress(long bytes, MessageDigest digest) {}

    /** A digest of just what the upload has received, for the caller to go on with; null if that is not known. */
    synchronized @Nullable MessageDigest of(TusUpload upload) {
        if (upload.received() == 0) {
            return Sha256.newDigest();
        }
        Progress known = uploads.get(upload.id());
        return known != null && known.bytes() == upload.received() ? Sha256.copyOf(known.digest()) : null;
    }

    synchronized void remember(TusUpload upload, MessageDigest digest) {
        uploads.remove(upload.id());
        uploads.put(upload.id(), new Progress(upload.received(), Sha256.copyOf(digest)));
        if (uploads.size() > MAX_COUNT) {
            uploads.remove(uploads.keySet().iterator().next());
        }
    }
}
