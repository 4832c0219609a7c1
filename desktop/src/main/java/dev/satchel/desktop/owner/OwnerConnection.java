package dev.satchel.desktop.owner;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Arrays;

/** The socket between a client and the owner. A frame is its kind (1 byte), a length (4 bytes) and a body. */
final class OwnerConnection implements Closeable {
    private static final int HEADER_BYTES = 5;
    private static final int LARGEST_BODY = 16 << 20;
    private static final int PIECE_BYTES = 64 << 10;

    enum Kind {
        /** From the client, first: an {@link OwnerRequest}. */
        REQUEST('R'),
        /** From the client: its user pressed Ctrl-C. */
        CANCEL('C'),
        /** From the owner: it has accepted the request. */
        BEGUN('B'),
        OUT('O'),
        ERR('E'),
        /** From the owner, last: the exit code. If the connection ends without it, the client must try again. */
        EXIT('X');

        private final byte tag;

        Kind(char tag) {
            this.tag = (byte) tag;
        }

        static Kind of(byte tag) throws IOException {
            for (Kind kind : values()) {
                if (kind.tag == tag) {
                    return kind;
                }
            }
            throw new IOException("Unknown frame " + tag);
        }
    }

    record Frame(Kind kind, byte[] body) {}

    // Not wrapped in streams: on Java 17 a channel's input stream holds a lock that its output stream needs.
    private final SocketChannel channel;

    OwnerConnection(SocketChannel channel) {
        this.channel = channel;
    }

    synchronized void send(Kind kind, byte... body) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + body.length);
        frame.put(kind.tag).putInt(body.length).put(body).flip();
        while (frame.hasRemaining()) {
            channel.write(frame);
        }
    }

    /** Waits for the next frame, and throws {@link EOFException} once the other end has gone. */
    Frame receive() throws IOException {
        ByteBuffer header = read(HEADER_BYTES);
        Kind kind = Kind.of(header.get(0));
        int length = header.getInt(1);
        if (length < 0 || length > LARGEST_BODY) {
            throw new IOException("A frame cannot have " + length + " bytes");
        }
        return new Frame(kind, read(length).array());
    }

    /** A stream whose writes become frames. */
    OutputStream stream(Kind kind) {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                send(kind, (byte) value);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int at = offset; at < offset + length; at += PIECE_BYTES) {
                    send(kind, Arrays.copyOfRange(bytes, at, Math.min(at + PIECE_BYTES, offset + length)));
                }
            }
        };
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private ByteBuffer read(int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer) < 0) {
                throw new EOFException();
            }
        }
        return buffer;
    }
}
