package dev.satchel.protocol.chunk;

import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.Random;

/**
 * Cuts content where a gear hash of the last 64 bytes says, as FastCDC does. No cut falls in a chunk's first 192 KiB,
 * so three quarters of all bytes are never looked at, and a chunk averages 256 KiB.
 *
 * <p>The cuts are not part of any format, but a change to them ends deduplication against what is already stored.
 *
 * <p>An instance reuses one buffer for all that it cuts, and so serves one thread at a time.
 */
public final class Chunker {
    /** Content up to this size is one chunk. */
    public static final int MIN_BYTES = 192 << 10;

    public static final int MAX_BYTES = 512 << 10;

    private static final int WINDOW = Long.SIZE;
    private static final long CUT_MASK = 0xFFFFL << 48;
    private static final long[] GEAR = gear();

    private final byte[] buffer = new byte[2 * MAX_BYTES];

    /** Takes the pieces of some content in order. The bytes are valid only during the call. */
    @FunctionalInterface
    public interface Pieces {
        void accept(byte[] bytes, int offset, int length) throws IOException;
    }

    /**
     * The length of the chunk that starts at {@code offset}. A result equal to {@code length} is final only if the
     * content ends there or it is {@link #MAX_BYTES}.
     */
    public static int cut(byte[] bytes, int offset, int length) {
        if (length <= MIN_BYTES) {
            return length;
        }
        int first = offset + MIN_BYTES;
        int end = offset + Math.min(length, MAX_BYTES);
        long hash = 0;
        for (int i = first - WINDOW; i < first; i++) {
            hash = (hash << 1) + GEAR[bytes[i] & 0xFF];
        }
        for (int i = first; i < end; i++) {
            if ((hash & CUT_MASK) == 0) {
                return i - offset;
            }
            hash = (hash << 1) + GEAR[bytes[i] & 0xFF];
        }
        return end - offset;
    }

    /** Reads {@code content} to its end and cuts it. Empty content has no pieces. */
    public void split(InputStream content, Pieces pieces) throws IOException {
        int held = 0;
        boolean ended = false;
        while (!ended) {
            held += content.readNBytes(buffer, held, buffer.length - held);
            ended = held < buffer.length;
            int start = 0;
            while (start < held) {
                int length = cut(buffer, start, held - start);
                if (start + length == held && length < MAX_BYTES && !ended) {
                    break;
                }
                pieces.accept(buffer, start, length);
                start += length;
            }
            held -= start;
            System.arraycopy(buffer, start, buffer, 0, held);
        }
    }

    /** Reads {@code content} to its end, and gives {@code sink} every chunk of it and of its index. */
    public StoredContent store(InputStream content, ChunkSink sink) throws IOException {
        MessageDigest whole = Sha256.newDigest();
        ChunkTree.Builder tree = ChunkTree.builder(sink);
        split(content, (bytes, offset, length) -> {
            whole.update(bytes, offset, length);
            // The first chunk's digest is that of the whole so far, which spares a small file a second pass.
            ChunkRef chunk = tree.isEmpty()
                    ? new ChunkRef(Sha256.finish(Sha256.copyOf(whole)), length, 0)
                    : ChunkRef.ofContent(bytes, offset, length);
            sink.accept(chunk, bytes, offset, length);
            tree.add(chunk);
        });
        return new StoredContent(tree.finish(), Sha256.finish(whole));
    }

    // Random's algorithm is fixed by its specification, so every Java makes the same table.
    private static long[] gear() {
        Random random = new Random(0x5A7C4E1);
        long[] table = new long[256];
        for (int i = 0; i < table.length; i++) {
            table[i] = random.nextLong();
        }
        return table;
    }
}
