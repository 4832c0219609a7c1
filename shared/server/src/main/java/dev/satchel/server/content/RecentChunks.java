package dev.satchel.server.content;

import dev.satchel.protocol.chunk.ChunkRef;
import java.util.HashSet;
import java.util.Set;

/** The chunks that a walk has met lately, so that it enters a repeated index once. It stays small by forgetting. */
public final class RecentChunks {
    private static final int MAX_COUNT = 50_000;

    private final Set<ChunkRef> chunks = new HashSet<>();

    /** False only if the chunk has been added before. */
    public boolean add(ChunkRef chunk) {
        if (chunks.size() == MAX_COUNT) {
            chunks.clear();
        }
        return chunks.add(chunk);
    }

    public boolean contains(ChunkRef chunk) {
        return chunks.contains(chunk);
    }
}
