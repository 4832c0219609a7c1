package dev.satchel.protocol.wire;

import com.github.luben.zstd.Zstd;
import java.util.BitSet;

/** Compresses chunks where that pays. For one thread at a time. */
public final class ChunkCompressor {
    private static final int ZSTD_LEVEL = 1;
    private static final int SAMPLES = 256;

    // That many random bytes have 162 different values, give or take 5. Text has fewer than 100.
    private static final int MAX_VALUES = 140;

    private byte[] packed = new byte[0];

    /**
     * Puts a chunk's zstd form in {@link #packed} and returns its size; or returns {@code length}, unless that saves a
     * sixteenth. Data that looks random is not tried, so it costs no time, nor even the loading of zstd.
     */
    public int pack(byte[] chunk, int offset, int length) {
        if (length < SAMPLES || looksRandom(chunk, offset, length)) {
            return length;
        }
        int bound = (int) Zstd.compressBound(length);
        if (packed.length < bound) {
            packed = new byte[bound];
        }
        int size = (int) Zstd.compressByteArray(packed, 0, bound, chunk, offset, length, ZSTD_LEVEL);
        return size < length - length / 16 ? size : length;
    }

    /** The buffer that begins with the result of the last {@link #pack}. The next call overwrites it. */
    public byte[] packed() {
        return packed;
    }

    private static boolean looksRandom(byte[] chunk, int offset, int length) {
        BitSet values = new BitSet(256);
        for (int i = 0; i < SAMPLES; i++) {
            values.set(Byte.toUnsignedInt(chunk[offset + i * (length - 1) / (SAMPLES - 1)]));
        }
        return values.cardinality() > MAX_VALUES;
    }
}
