package dev.satchel.server.content;

import dev.satchel.server.catalog.ChunkLocation;
import java.util.ArrayList;
import java.util.List;

/** Chunks that lie one after another in a pack, and so take one read. */
record ChunkRun(List<ChunkLocation> chunks) {
    static List<ChunkRun> over(List<ChunkLocation> chunks) {
        List<ChunkRun> runs = new ArrayList<>();
        int first = 0;
        for (int i = 1; i <= chunks.size(); i++) {
            if (i == chunks.size() || !follows(chunks.get(i), chunks.get(i - 1))) {
                runs.add(new ChunkRun(chunks.subList(first, i)));
                first = i;
            }
        }
        return runs;
    }

    long pack() {
        return chunks.get(0).pack();
    }

    int start() {
        return chunks.get(0).start();
    }

    int length() {
        return chunks.get(chunks.size() - 1).end() - start();
    }

    private static boolean follows(ChunkLocation chunk, ChunkLocation previous) {
        return chunk.pack() == previous.pack() && chunk.start() == previous.end();
    }
}
