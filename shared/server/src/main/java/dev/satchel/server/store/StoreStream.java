package dev.satchel.server.store;

import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;

/** A bounded read from a store. Its failures are unchecked, so that they cannot pass for those of a client's link. */
final class StoreStream extends InputStream {
    private final InputStream source;
    private final Function<IOException, SatchelException> problems;
    private long left;

    StoreStream(InputStream source, long length, Function<IOException, SatchelException> problems) {
        this.source = source;
        this.left = length;
        this.problems = problems;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        if (left == 0) {
            return length == 0 ? 0 : -1;
        }
        try {
            int count = source.read(into, offset, (int) Math.min(length, left));
            left -= Math.max(count, 0);
            return count;
        } catch (IOException e) {
            throw problems.apply(e);
        }
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw problems.apply(e);
        }
    }
}
