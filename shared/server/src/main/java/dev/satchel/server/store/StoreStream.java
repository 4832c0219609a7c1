package dev.satchel.server.store;

import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;

/**
 * A bounded read from a store. Its failures are unchecked, so that they cannot be mistaken for those of a client's
 * connection.
 */
final class StoreStream extends BoundedStream {
    private final InputStream source;
    private final Function<IOException, SatchelException> problems;

    StoreStream(InputStream source, long length, Function<IOException, SatchelException> problems) {
        super(length);
        this.source = source;
        this.problems = problems;
    }

    @Override
    protected int readSource(byte[] into, int offset, int length) {
        try {
            return source.read(into, offset, length);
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
