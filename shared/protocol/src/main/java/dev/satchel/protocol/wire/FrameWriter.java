package dev.satchel.protocol.wire;

import com.github.luben.zstd.Zstd;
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

    private static final int ZSTD_LEVEL = 1;
    private static final int LONGEST_REST = 64;

    private final OutputStream out;
    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    private byte[] packed = new byte[0];
    private int rest;
    private int nextRest;

    public FrameWriter(OutputStream out) {
        this.out = out;
    }

    /** Writes a chunk as it is, and returns the size of the frame. */
    public int write(Sha256 digest, byte[] chunk, int offset, int length) throws IOException {
        return frame(digest, length, chunk, offset, length);
    }

    /**
     * Writes a chunk compressed if that saves a sixteenth, and returns the size of the frame. After each chunk that
     * does not shrink it passes over more without trying, so random data costs next to nothing.
     */
    public int writeCompressed(Sha256 digest, byte[] chunk, int offset, int length) throws IOException {
        if (rest > 0) {
            rest--;
            return write(digest, chunk, offset, length);
        }
        int bound = (int) Zstd.compressBound(length);
        if (packed.length < bound) {
            packed = new byte[bound];
        }
        int size = (int) Zstd.compressByteArray(packed, 0, bound, chunk, offset, length, ZSTD_LEVEL);
        if (size < length - length / 16) {
            nextRest = 0;
            return frame(digest, length, packed, 0, size);
        }
        rest = nextRest;
        nextRest = Math.min(LONGEST_REST, 2 * nextRest + 1);
        return write(digest, chunk, offset, length);
    }

    private int frame(Sha256 digest, int length, byte[] payload, int offset, int size) throws IOException {
        out.write(
                header.clear().put(digest.toBytes()).putInt(length).putInt(size).array());
        out.write(payload, offset, size);
        return HEADER_BYTES + size;
    }
}
