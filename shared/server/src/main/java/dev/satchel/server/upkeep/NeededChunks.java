package dev.satchel.server.upkeep;

import dev.satchel.protocol.Sha256;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.LongStream;

/**
 * Which of a batch of chunks are needed. It knows a chunk by 8 bytes of its digest: a collision only keeps one too
 * many.
 */
final class NeededChunks {
    private final long[] keys;
    private final BitSet needed = new BitSet();

    NeededChunks(LongStream keys) {
        this.keys = keys.toArray();
        Arrays.sort(this.keys);
    }

    static long keyOf(Sha256 digest) {
        return ByteBuffer.wrap(digest.toBytes()).getLong();
    }

    void mark(Sha256 digest) {
        int index = Arrays.binarySearch(keys, keyOf(digest));
        if (index >= 0) {
            needed.set(index);
        }
    }

    boolean isMarked(Sha256 digest) {
        return needed.get(Arrays.binarySearch(keys, keyOf(digest)));
    }
}
