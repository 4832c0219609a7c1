package dev.satchel.client.remote.satchel;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.FrameWriter;
import org.jspecify.annotations.Nullable;

/**
 * A chunk on its way up, and where its bytes are.
 *
 * @param file whose content it is; null for an index chunk
 */
record Piece(
        Sha256 digest,
        byte[] bytes,
        int offset,
        int length,
        @Nullable OutgoingFile file) {
    int frameBytes() {
        return FrameWriter.HEADER_BYTES + length;
    }
}
