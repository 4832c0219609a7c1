package dev.satchel.server.tus;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Part of a body, which ends early and quietly when the link fails, so that what did arrive can be kept. */
final class Stretch extends InputStream {
    private final InputStream body;
    private final List<MessageDigest> digests;
    private long left;
    private boolean bodyEnded;
    private @Nullable IOException failure;

    Stretch(InputStream body, long most, List<MessageDigest> digests) {
        this.body = body;
        this.left = most;
        this.digests = digests;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        if (left == 0 || bodyEnded) {
            return -1;
        }
        try {
            int count = body.read(into, offset, (int) Math.min(length, left));
            if (count >= 0) {
                left -= count;
                digests.forEach(digest -> digest.update(into, offset, count));
                return count;
            }
        } catch (IOException e) {
            failure = e;
        }
        bodyEnded = true;
        return -1;
    }

    boolean bodyEnded() {
        return bodyEnded;
    }

    void throwIfBroken() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }
}
