package dev.satchel.server.catalog;

import dev.satchel.protocol.Sha256;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A pack that is whole in the store, and the chunks in it, in order. */
public record PackRow(long id, List<ChunkLocation> chunks) {
    private static final int ENTRY_BYTES = Sha256.BYTES + 2 * Integer.BYTES;

    public long bytes() {
        return chunks.get(chunks.size() - 1).end();
    }

    /** As its file is called, for a message. */
    public String name() {
        return HexFormat.of().toHexDigits(id) + ".pack";
    }

    // The list is kept in the pack's row, which spares each chunk an index entry by pack.
    byte[] contents() {
        ByteBuffer bytes = ByteBuffer.allocate(chunks.size() * ENTRY_BYTES);
        for (ChunkLocation chunk : chunks) {
            bytes.put(chunk.digest().toBytes()).putInt(chunk.start()).putInt(chunk.length());
        }
        return bytes.array();
    }

    static PackRow fromContents(long id, byte[] contents) {
        List<ChunkLocation> chunks = new ArrayList<>();
        byte[] digest = new byte[Sha256.BYTES];
        for (ByteBuffer bytes = ByteBuffer.wrap(contents); bytes.hasRemaining(); ) {
            bytes.get(digest);
            chunks.add(new ChunkLocation(Sha256.fromBytes(digest), id, bytes.getInt(), bytes.getInt()));
        }
        return new PackRow(id, chunks);
    }
}
