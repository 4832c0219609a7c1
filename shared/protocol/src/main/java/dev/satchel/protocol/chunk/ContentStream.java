package dev.satchel.protocol.chunk;

import dev.satchel.protocol.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Reads a tree's content, a chunk at a time. */
final class ContentStream extends InputStream {
    private final ChunkTree.Walk walk;
    private final long from;
    private final ChunkSource source;
    private ByteBuffer current = ByteBuffer.allocate(0);

    ContentStream(ChunkTree.Walk walk, long from, ChunkSource source) {
        this.walk = walk;
        this.from = from;
        this.source = source;
    }

    @Override
    public int read() throws IOException {
        return fill() ? Byte.toUnsignedInt(current.get()) : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, current.remaining());
        current.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        if (current.hasRemaining()) {
            return true;
        }
        ChunkTree.Placed next = walk.next();
        if (next == null) {
            return false;
        }
        byte[] bytes = source.read(next.chunk());
        if (bytes.length != next.chunk().size()) {
            throw ProblemCode.CORRUPT_CONTENT.exception(
                    "A chunk is not of the size that its file's index gives. Send the file again.");
        }
        current = ByteBuffer.wrap(bytes).position((int) Math.max(0, from - next.offset()));
        return true;
    }
}
