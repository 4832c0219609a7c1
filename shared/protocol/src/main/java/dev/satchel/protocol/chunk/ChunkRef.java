package dev.satchel.protocol.chunk;

import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;

/**
 * Names a chunk.
 *
 * @param digest of the chunk's own bytes
 * @param size of the content that it stands for: its own length at level 0, else that of all content under it
 * @param level 0 for content; an index chunk is one level above the chunks that it lists
 */
public record ChunkRef(Sha256 digest, long size, int level) {
    /** Deep enough for the largest file at the narrowest fan-out. */
    public static final int MAX_LEVEL = 8;

    /** The root of an empty file. It is never stored, sent or listed in an index. */
    public static final ChunkRef EMPTY = new ChunkRef(Sha256.of(new byte[0]), 0, 0);

    public ChunkRef {
        long least = level == 0 ? 0 : 1;
        long most = level == 0 ? Chunker.MAX_BYTES : Limits.FILE_BYTES;
        if (level < 0 || level > MAX_LEVEL || size < least || size > most) {
            throw ProblemCode.INVALID_REQUEST.exception("A chunk at level %d cannot stand for %d bytes.", level, size);
        }
    }

    /** Names these bytes as a chunk of content. */
    public static ChunkRef ofContent(byte[] bytes, int offset, int length) {
        return new ChunkRef(Sha256.of(bytes, offset, length), length, 0);
    }

    public boolean isIndex() {
        return level > 0;
    }

    public boolean isEmpty() {
        return size == 0;
    }
}
