package dev.satchel.client.platform.http;

import dev.satchel.client.platform.link.LinkDirection;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hc.core5.http.HttpEntity;
import org.jspecify.annotations.Nullable;

/** A reply's body. Each read is subject to the silence time-out of its exchange. */
final class ReplyStream extends InputStream {
    private final WatchedExchange exchange;
    private final InputStream wire;
    private final long length;
    private long position;
    private boolean ended;

    ReplyStream(WatchedExchange exchange, @Nullable HttpEntity entity) throws IOException {
        this.exchange = exchange;
        this.wire = entity == null ? InputStream.nullInputStream() : entity.getContent();
        this.length = entity == null ? 0 : entity.getContentLength();
    }

    long position() {
        return position;
    }

    long length() {
        return length;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int most) {
        if (ended) {
            return -1;
        }
        exchange.startWaiting();
        try {
            int count = wire.read(into, offset, Math.min(most, exchange.sliceBytes(LinkDirection.DOWN)));
            ended = count < 0;
            position += Math.max(count, 0);
            exchange.heard();
            exchange.stopWaiting();
            exchange.moved(LinkDirection.DOWN, Math.max(count, 0));
            return count;
        } catch (IOException e) {
            throw exchange.failure(e);
        } finally {
            exchange.stopWaiting();
        }
    }

    @Override
    public int available() {
        try {
            return ended ? 0 : wire.available();
        } catch (IOException e) {
            throw exchange.failure(e);
        }
    }

    /** Keeps the connection if the body has all arrived. Closing HttpClient's own stream would wait for the rest. */
    @Override
    public void close() {
        try {
            if (!ended && length >= 0 && wire.available() >= length - position) {
                wire.close();
            }
        } catch (IOException e) {
            ended = true;
        } finally {
            exchange.end();
        }
    }
}
