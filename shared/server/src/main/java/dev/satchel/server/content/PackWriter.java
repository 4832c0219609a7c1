package dev.satchel.server.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.store.PackStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Writes one pack: a header with the format's version, then each chunk as an uncompressed frame. So a pack can be
 * checked on its own, and a fetch is a plain copy. For one thread at a time.
 */
public final class PackWriter implements AutoCloseable {
    /** The size at which the server ends a pack that it fills itself. */
    public static final int FULL_BYTES = WireApi.MAX_CONTENT_BYTES / 2;

    static final byte[] HEADER = "SATCHEL-PACK-1\n".getBytes(UTF_8);
    private static final int BUFFER_BYTES = 128 << 10;
    private static final Random IDS = new SecureRandom();

    private final long id = IDS.nextLong();
    private final Map<Sha256, ChunkLocation> chunks = new LinkedHashMap<>();
    private final PackStore store;
    private final ByteArrayOutputStream small = new ByteArrayOutputStream();
    private final FrameWriter frames = new FrameWriter(new Sink());
    private PackStore.@Nullable Draft draft;
    private int end = HEADER.length;

    public PackWriter(PackStore store) {
        this.store = store;
        small.writeBytes(HEADER);
    }

    /** Adds a chunk that has been checked against its digest, unless this pack has it. */
    public void add(Sha256 digest, byte[] bytes, int offset, int length) {
        if (chunks.putIfAbsent(digest, new ChunkLocation(digest, id, end, length)) == null) {
            try {
                end += frames.write(digest, bytes, offset, length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public boolean isEmpty() {
        return chunks.isEmpty();
    }

    /** Whether it is time to begin another pack. */
    public boolean isFull() {
        return end >= FULL_BYTES || chunks.size() >= WireApi.MAX_CHUNKS;
    }

    /** Forces the pack, which must not be empty, to disk. Only then may the catalog name it. */
    public PackRow finish() {
        drain().finish();
        return new PackRow(id, List.copyOf(chunks.values()));
    }

    @Override
    public void close() {
        if (draft != null) {
            draft.close();
        }
    }

    private PackStore.Draft drain() {
        if (draft == null) {
            draft = store.create(id);
        }
        draft.write(small.toByteArray(), 0, small.size());
        small.reset();
        return draft;
    }

    /** Gathers small writes, and passes large ones on without a copy. */
    private final class Sink extends OutputStream {
        @Override
        public void write(int oneByte) {
            small.write(oneByte);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            if (small.size() + length <= BUFFER_BYTES) {
                small.write(bytes, offset, length);
            } else {
                drain().write(bytes, offset, length);
            }
        }
    }
}
