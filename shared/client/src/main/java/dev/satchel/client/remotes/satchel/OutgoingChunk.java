package dev.satchel.client.remotes.satchel;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.ChunkCompressor;
import dev.satchel.protocol.wire.FrameWriter;
import org.jspecify.annotations.Nullable;

/**
 * A chunk on its way up, and where its bytes are.
 *
 * @param size how many bytes are sent: fewer than {@code length} once it has been compressed
 * @param file whose content it is; null for an index chunk
 */
record OutgoingChunk(
        Sha256 digest,
        byte[] bytes,
        int offset,
        int length,
        int size,
        @Nullable OutgoingFile file) {
    OutgoingChunk(Sha256 digest, byte[] bytes, int offset, int length, @Nullable OutgoingFile file) {
        this(digest, bytes, offset, length, length, file);
    }

    /** Compresses it in place, so nothing may need the original bytes afterwards. */
    OutgoingChunk compressedBy(ChunkCompressor compressor) {
        int packed = compressor.pack(bytes, offset, length);
        if (packed == length) {
            return this;
        }
        System.arraycopy(compressor.packed(), 0, bytes, offset, packed);
        return new OutgoingChunk(digest, bytes, offset, length, packed, file);
    }

    int frameBytes() {
        return FrameWriter.HEADER_BYTES + size;
    }
}
