package dev.satchel.client.remote;

import java.io.InputStream;
import java.time.Instant;

/** The bytes of a put or an append, as they were when the user committed. */
public interface UploadContent {
    long size();

    Instant modified();

    boolean executable();

    /** At most 32 letters and digits that stay the same in each attempt while the content does: a key for {@link TransferNotes}. */
    String fingerprint();

    /**
     * Reads a range, unbuffered. The source is checked before the last bytes of the range are handed out, so a stream
     * that has given all of them gave the right ones. It throws no {@link IOException}, only a {@link SatchelException},
     * which the remote must let through unchanged.
     */
    InputStream open(long offset, long length);

    default InputStream open() {
        return open(0, size());
    }
}
