package dev.satchel.server.receive;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.http.HttpRefusal;
import dev.satchel.server.http.ServerExchange;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.LongConsumer;
import org.eclipse.jetty.http.HttpStatus;

/** Admits streamed request bodies: none that is known not to fit, and no more at once than the heap has buffers for. */
public final class BodyAdmission {
    private static final long HEAP_BYTES_EACH = 4 << 20;
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);

    private final long mostBytes;
    private final LongConsumer room;
    private final Semaphore permits =
            new Semaphore((int) Math.min(Runtime.getRuntime().maxMemory() / HEAP_BYTES_EACH, Integer.MAX_VALUE), true);

    /** Reads a body. At its end the sender's token is checked again, and the stream throws if that has been revoked. */
    @FunctionalInterface
    public interface Receiver {
        void receive(InputStream body) throws IOException;
    }

    /** The {@code room} throws unless the store can take so many more bytes. */
    public BodyAdmission(long mostBytes, LongConsumer room) {
        this.mostBytes = mostBytes;
        this.room = room;
    }

    public void admit(ServerExchange exchange, Receiver receiver) throws IOException {
        if (!requireNonNullElse(exchange.header("Content-Encoding"), "identity").equalsIgnoreCase("identity")) {
            exchange.setHeader("Accept-Encoding", "identity");
            throw new HttpRefusal(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE_415,
                    ProblemCode.UNSUPPORTED.exception(
                            "The server stores the bytes that it is sent. Send them with no Content-Encoding."));
        }
        long length = Math.max(0, exchange.request().getLength());
        checkLength(length);
        requireRoom(length);
        acquirePermit();
        try {
            receiver.receive(new Body(exchange));
        } finally {
            permits.release();
        }
    }

    public void requireRoom(long bytes) {
        room.accept(bytes);
    }

    private void acquirePermit() {
        try {
            if (permits.tryAcquire(MAX_WAIT.toSeconds(), SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw ProblemCode.UNAVAILABLE.exception("The server is busy with other uploads. Try again shortly.");
    }

    private void checkLength(long bytes) {
        if (bytes > mostBytes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The request is past this server's limit of %,d bytes. Send it in parts.", mostBytes);
        }
    }

    private final class Body extends InputStream {
        private final ServerExchange exchange;
        private long total;
        private boolean ended;

        Body(ServerExchange exchange) {
            this.exchange = exchange;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = exchange.body().read(into, offset, length);
            if (count >= 0) {
                total += count;
                checkLength(total);
            } else if (!ended) {
                exchange.confirmUser();
                ended = true;
            }
            return count;
        }
    }
}
