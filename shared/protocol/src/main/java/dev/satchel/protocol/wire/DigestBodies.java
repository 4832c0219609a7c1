package dev.satchel.protocol.wire;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The binary bodies that ask about chunks: a run of digests, and the bitmap that says which are missing. */
public final class DigestBodies {
    private DigestBodies() {}

    public static byte[] encode(List<Sha256> digests) {
        ByteBuffer bytes = ByteBuffer.allocate(digests.size() * Sha256.BYTES);
        digests.forEach(digest -> bytes.put(digest.toBytes()));
        return bytes.array();
    }

    public static List<Sha256> decode(byte[] bytes) {
        if (bytes.length % Sha256.BYTES != 0) {
            throw ProblemCode.INVALID_REQUEST.exception("The body must be a run of digests of 32 bytes each.");
        }
        List<Sha256> digests = new ArrayList<>(bytes.length / Sha256.BYTES);
        for (int at = 0; at < bytes.length; at += Sha256.BYTES) {
            digests.add(Sha256.fromBytes(Arrays.copyOfRange(bytes, at, at + Sha256.BYTES)));
        }
        return digests;
    }

    /** Bit {@code i} is set if the digest at position {@code i}, of the {@code asked}, is missing. */
    public static byte[] encodeMissing(BitSet missing, int asked) {
        return Arrays.copyOf(missing.toByteArray(), bitmapBytes(asked));
    }

    public static BitSet decodeMissing(byte[] bitmap, int asked) {
        if (bitmap.length != bitmapBytes(asked)) {
            throw ProblemCode.INVALID_REQUEST.exception("The reply does not answer for the %d chunks asked.", asked);
        }
        return BitSet.valueOf(bitmap).get(0, asked);
    }

    private static int bitmapBytes(int bits) {
        return (bits + Byte.SIZE - 1) / Byte.SIZE;
    }
}
