package dev.satchel.server.content;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.ChunkSource;
import dev.satchel.protocol.chunk.ChunkTree;
import dev.satchel.protocol.wire.MissingChunksException;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.store.DamagedException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** One file's chunks for a reader who takes them in order. It looks up larger batches as the reader goes on. */
final class ReadAhead implements ChunkSource {
    private static final int MAX_LOCATED = 64;

    private final ContentReader contentReader;
    private final ChunkTree.Walk ahead;
    private final int spareBytes;
    private final Deque<ChunkLocation> located = new ArrayDeque<>();
    private final Deque<byte[]> ready = new ArrayDeque<>();
    private int window = 1;

    /** It holds up to {@code spareBytes} that have not been asked for. */
    ReadAhead(ContentReader contentReader, ChunkRef root, long offset, int spareBytes) {
        this.contentReader = contentReader;
        this.ahead = ChunkTree.walk(root, offset, contentReader::read);
        this.spareBytes = spareBytes;
    }

    @Override
    public byte[] read(ChunkRef chunk) throws IOException {
        if (chunk.isIndex()) {
            return contentReader.read(chunk);
        }
        if (ready.isEmpty()) {
            if (located.isEmpty()) {
                locate();
            }
            fetch();
        }
        return ready.remove();
    }

    private void locate() throws IOException {
        List<Sha256> digests = new ArrayList<>();
        for (ChunkTree.Placed next = ahead.next(); next != null; next = digests.size() < window ? ahead.next() : null) {
            digests.add(next.chunk().digest());
        }
        window = Math.min(MAX_LOCATED, 4 * window);
        try {
            located.addAll(contentReader.locateAll(digests));
        } catch (MissingChunksException e) {
            throw new DamagedException("chunk " + e.chunks().get(0), e);
        }
    }

    private void fetch() throws IOException {
        List<ChunkLocation> chunks = new ArrayList<>(List.of(located.remove()));
        for (int spare = spareBytes; !located.isEmpty() && located.element().length() <= spare; ) {
            spare -= located.element().length();
            chunks.add(located.remove());
        }
        if (chunks.size() == 1) {
            ready.add(contentReader.read(chunks.get(0)));
        } else {
            contentReader.forEach(chunks, frame -> ready.add(Arrays.copyOf(frame.bytes(), frame.length())));
        }
    }
}
