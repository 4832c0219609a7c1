package dev.satchel.protocol.chunk;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The bytes of an index chunk: a version byte, the level of the chunks that it lists, and then each one's digest and
 * size (8 bytes, big-endian).
 */
public final class ChunkIndex {
    public static final int MAX_ENTRIES = 1024;

    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 2;
    private static final int ENTRY_BYTES = Sha256.BYTES + Long.BYTES;

    private ChunkIndex() {}

    /** Lists chunks that are all of one level. */
    public static byte[] encode(List<ChunkRef> chunks) {
        ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + chunks.size() * ENTRY_BYTES);
        bytes.put((byte) VERSION).put((byte) chunks.get(0).level());
        for (ChunkRef chunk : chunks) {
            bytes.put(chunk.digest().toBytes()).putLong(chunk.size());
        }
        return bytes.array();
    }

    /** What {@code index} lists, checked against the level and size that it claims. */
    public static List<ChunkRef> decode(ChunkRef index, byte[] bytes) {
        List<ChunkRef> chunks = decode(bytes);
        if (chunks.get(0).level() != index.level() - 1 || sizeOf(chunks) != index.size()) {
            throw malformed();
        }
        return chunks;
    }

    /** One chunk or more, none of them empty. */
    public static List<ChunkRef> decode(byte[] bytes) {
        if (bytes.length > 0 && Byte.toUnsignedInt(bytes[0]) > VERSION) {
            throw ProblemCode.NEWER_FORMAT.exception("A file's index was written by a newer Satchel. Update this one.");
        }
        int count = (bytes.length - HEADER_BYTES) / ENTRY_BYTES;
        if (count < 1 || count > MAX_ENTRIES || bytes.length != HEADER_BYTES + count * ENTRY_BYTES || bytes[0] == 0) {
            throw malformed();
        }
        ByteBuffer entries = ByteBuffer.wrap(bytes, HEADER_BYTES, count * ENTRY_BYTES);
        List<ChunkRef> chunks = new ArrayList<>(count);
        byte[] digest = new byte[Sha256.BYTES];
        while (entries.hasRemaining()) {
            entries.get(digest);
            ChunkRef chunk = new ChunkRef(Sha256.fromBytes(digest), entries.getLong(), bytes[1]);
            if (chunk.isEmpty()) {
                throw malformed();
            }
            chunks.add(chunk);
        }
        return chunks;
    }

    static long sizeOf(List<ChunkRef> chunks) {
        return chunks.stream().mapToLong(ChunkRef::size).sum();
    }

    private static SatchelException malformed() {
        return ProblemCode.CORRUPT_CONTENT.exception("A file's index of chunks is damaged. Send the file again.");
    }
}
