package dev.satchel.client.remotes.satchel;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A buffer's worth of chunks, from part of one file or from many. One stage at a time works on it. */
final class ChunkBatch {
    private static final int MOST_CHUNKS = 2048;

    byte[] buffer;

    final List<OutgoingChunk> chunks = new ArrayList<>();

    /** The files whose last chunk is here. */
    final List<OutgoingFile> ending = new ArrayList<>();

    /** How many bytes of each file were not sent because the same chunks were on their way already. */
    final Map<OutgoingFile, Long> repeated = new HashMap<>();

    /** Completes when the server has every chunk that was sent from here. */
    CompletableFuture<?> confirmed = CompletableFuture.completedFuture(null);

    /** Where the file that runs on into the next batch stands at the end of this one. */
    @Nullable
    UploadCheckpoint checkpoint;

    /** How many of the transaction's changes need no later batch. */
    int changesCovered;

    int used;

    ChunkBatch(byte[] buffer) {
        this.buffer = buffer;
    }

    boolean hasRoomFor(int bytes) {
        return bytes <= buffer.length - used && Math.max(chunks.size(), ending.size()) < MOST_CHUNKS;
    }

    /** Gives up the buffer, once the batch is confirmed. */
    byte[] release() {
        byte[] free = buffer;
        buffer = new byte[0];
        chunks.clear();
        return free;
    }
}
