package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.store.BoundedStream;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ServerDisk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A pack's bytes for a backup or a migration. A chunk that cannot be read while the store answers, as on a bad sector,
 * comes as zeros. The reader checks every chunk, so it sees damage there and keeps the others.
 */
final class PackExport extends BoundedStream {
    private static final Logger LOG = LoggerFactory.getLogger(PackExport.class);

    private final Catalog catalog;
    private final PackStore store;
    private final long id;
    private final long size;
    /** Where the chunks begin and end. Empty until a read has failed. */
    private final NavigableSet<Long> edges = new TreeSet<>();

    private @Nullable InputStream whole;
    private ByteBuffer piece = ByteBuffer.allocate(0);
    private long position;

    PackExport(Catalog catalog, PackStore store, long id, long size) {
        super(size);
        this.catalog = catalog;
        this.store = store;
        this.id = id;
        this.size = size;
    }

    @Override
    protected int readSource(byte[] into, int offset, int length) {
        int count = edges.isEmpty() ? readWhole(into, offset, length) : readByChunk(into, offset, length);
        position += Math.max(count, 0);
        return count;
    }

    @Override
    public void close() throws IOException {
        if (whole != null) {
            whole.close();
        }
    }

    private int readWhole(byte[] into, int offset, int length) {
        try {
            if (whole == null) {
                whole = store.read(id, 0, size);
            }
            return whole.read(into, offset, length);
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        } catch (SatchelException e) {
            requireOnlyThisPackFails(e);
            PackRow pack = catalog.read(tables ->
                            tables.packs().find(id).or(() -> tables.packLives().findRetired(id)))
                    .orElseThrow(() -> e);
            LOG.warn(
                    "A read of the pack {}.pack failed, so a copy of it may lack chunks. Check the disk, and run 'satchel server verify'.",
                    HexFormat.of().toHexDigits(id));
            for (ChunkLocation chunk : pack.chunks()) {
                edges.add((long) chunk.start());
            }
            edges.add(pack.bytes());
            return readByChunk(into, offset, length);
        }
    }

    private int readByChunk(byte[] into, int offset, int length) {
        if (!piece.hasRemaining()) {
            Long end = edges.higher(position);
            if (end == null) {
                return -1;
            }
            piece = ByteBuffer.wrap(readOrZeros((int) (end - position)));
        }
        int count = Math.min(length, piece.remaining());
        piece.get(into, offset, count);
        return count;
    }

    private byte[] readOrZeros(int length) {
        try (InputStream in = store.read(id, position, length)) {
            return Arrays.copyOf(in.readNBytes(length), length);
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        } catch (SatchelException e) {
            requireOnlyThisPackFails(e);
            return new byte[length];
        }
    }

    private void requireOnlyThisPackFails(SatchelException failure) {
        if (failure.code() != ProblemCode.UNAVAILABLE) {
            throw failure;
        }
        store.check();
    }
}
