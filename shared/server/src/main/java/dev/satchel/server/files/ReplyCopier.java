package dev.satchel.server.files;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.DamagedException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import org.eclipse.jetty.http.ByteRange;

/** Copies stored content to one reply. */
final class ReplyCopier {
    private static final int BUFFER_BYTES = 128 << 10;

    private final ContentReader contentReader;
    private final OutputStream out;
    private final byte[] buffer = new byte[BUFFER_BYTES];

    ReplyCopier(ContentReader contentReader, OutputStream reply) {
        this.contentReader = contentReader;
        this.out = new BufferedOutputStream(reply, BUFFER_BYTES);
    }

    /** The reply, for the headers and boundaries between files. */
    OutputStream out() {
        return out;
    }

    /**
     * The whole file's digest is only what its sender claimed, so the last bytes are held back until it has been
     * verified.
     */
    void copy(StoredContent content) throws IOException {
        MessageDigest digest = Sha256.newDigest();
        try (InputStream in = new DigestInputStream(contentReader.open(content, 0), digest)) {
            int held = copyAllButLast(in, content.size());
            if (!Sha256.finish(digest).equals(content.sha256())) {
                throw new DamagedException("file with the SHA-256 " + content.sha256(), null);
            }
            out.write(buffer, 0, held);
        }
    }

    void copy(StoredContent content, ByteRange range) throws IOException {
        try (InputStream in = contentReader.open(content, range.first())) {
            out.write(buffer, 0, copyAllButLast(in, range.getLength()));
        }
    }

    /** Returns the number of bytes that it leaves in the buffer. */
    private int copyAllButLast(InputStream in, long length) throws IOException {
        int held = 0;
        for (long left = length; left > 0; left -= held) {
            out.write(buffer, 0, held);
            held = in.readNBytes(buffer, 0, (int) Math.min(left, buffer.length));
            if (held == 0) {
                throw new DamagedException("index of a file", null);
            }
        }
        return held;
    }
}
