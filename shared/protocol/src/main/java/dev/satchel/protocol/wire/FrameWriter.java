package dev.satchel.protocol.wire;

import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/**
 * Writes chunks as frames, many to a body. A frame is the chunk's digest, its length, the length of what follows, and
 * that: the chunk itself if the two lengths are equal, else its zstd form. For one thread at a time.
 */
public final class FrameWriter {
    public static final int HEADER_BYTES = Sha256.BYTES + 2 * Integer.BYTES;

    private final OutputStream out;
    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    private final ChunkCompressor compressor = new ChunkCompressor();

    public FrameWriter(OutputStream out) {
        this.out = out;
    }

    /** Writes a chunk as it is, and returns the size of the frame. */
    public int write(Sha256 digest, byte[] chunk, int offset, int length) throws IOException {
        return writePacked(digest, length, chunk, offset, length);
    }

    /** Writes a chunk compressed if that pays, and returns the size of the frame. */
    public int writeCompressed(Sha256 digest, byte[] chunk, int offset, int length) throws IOException {
        int size = compressor.pack(chunk, offset, length);
        return size == length
                ? write(digest, chunk, offset, length)
                : writePacked(digest, length, compressor.packed(), 0, size);
    }

    /** Writes a chunk of {@code length} bytes that a {@link ChunkCompressor} has compressed to {@code size}. */
    public int writePacked(Sha256 digest, int length, byte[] payload, int offset, int size) throws IOException {
        out.write(
                header.clear().put(digest.toBytes()).putInt(length).putInt(size).array());
        out.write(payload, offset, size);
        return HEADER_BYTES + size;
    }
}
