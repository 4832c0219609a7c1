package dev.satchel.server.catalog;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.FrameWriter;

/**
 * Where one copy of a chunk is.
 *
 * @param start of its frame in the pack
 * @param length of the chunk itself
 */
public record ChunkLocation(Sha256 digest, long pack, int start, int length) {
    public int frameBytes() {
        return FrameWriter.HEADER_BYTES + length;
    }

    public int end() {
        return start + frameBytes();
    }
}
