package dev.satchel.server.store;

import java.io.InputStream;

/** At most so many bytes of another stream. It throws no {@link IOException}: a subclass says what a failure becomes. */
public abstract class BoundedStream extends InputStream {
    private long left;

    protected BoundedStream(long most) {
        this.left = most;
    }

    /** Reads from the other stream, and is never asked for bytes past the bound. Returns -1 at the end. */
    protected abstract int readSource(byte[] into, int offset, int length);

    @Override
    public final int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public final int read(byte[] into, int offset, int length) {
        if (length == 0) {
            return 0;
        }
        int count = left == 0 ? -1 : readSource(into, offset, (int) Math.min(length, left));
        left -= Math.max(count, 0);
        return count;
    }
}
