package dev.satchel.server.tus;

import dev.satchel.server.store.BoundedStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Part of a body, which ends early and quietly when the link fails, so that what did arrive can be kept. */
final class PartialBody extends BoundedStream {
    private final InputStream body;
    private final List<MessageDigest> digests;
    private boolean bodyEnded;
    private @Nullable IOException failure;

    PartialBody(InputStream body, long most, List<MessageDigest> digests) {
        super(most);
        this.body = body;
        this.digests = digests;
    }

    @Override
    protected int readSource(byte[] into, int offset, int length) {
        if (bodyEnded) {
            return -1;
        }
        try {
            int count = body.read(into, offset, length);
            if (count >= 0) {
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
