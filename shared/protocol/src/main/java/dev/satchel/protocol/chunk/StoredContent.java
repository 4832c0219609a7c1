package dev.satchel.protocol.chunk;

import dev.satchel.protocol.Sha256;

/**
 * A file's content as a Satchel server holds it.
 *
 * @param sha256 of the whole content
 */
public record StoredContent(ChunkRef root, Sha256 sha256) {
    public static final StoredContent EMPTY = new StoredContent(ChunkRef.EMPTY, ChunkRef.EMPTY.digest());

    public long size() {
        return root.size();
    }
}
