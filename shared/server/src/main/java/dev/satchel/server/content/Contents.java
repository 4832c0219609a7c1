package dev.satchel.server.content;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.ChunkTree;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.FrameReader;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.MissingChunksException;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.Location;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** Reads stored content. Any thread may call it, outside a transaction. */
public final class Contents {
    private static final int BUFFER_BYTES = 256 << 10;

    private final Catalog catalog;
    private final Store store;

    /** Takes chunks, each of which is lent only for the length of the call. */
    @FunctionalInterface
    public interface Frames {
        void accept(FrameReader.Frame frame) throws IOException;
    }

    public Contents(Catalog catalog, Store store) {
        this.catalog = catalog;
        this.store = store;
    }

    /**
     * A file's bytes from {@code offset} on, each chunk checked against its digest before any of it is given out. The
     * stream holds a few chunks and nothing open, so for a range just stop reading.
     */
    public InputStream open(StoredContent content, long offset) {
        return ChunkTree.open(content.root(), offset, new ReadAhead(this, content.root(), offset, store.readAhead()));
    }

    /** One chunk, checked. */
    public byte[] read(ChunkRef chunk) {
        Location location = catalog.read(tables -> tables.packs().locate(List.of(chunk.digest())))
                .get(chunk.digest());
        if (location == null) {
            throw new DamagedException("chunk " + chunk.digest(), null);
        }
        return read(location);
    }

    /** One copy of a chunk, checked. */
    public byte[] read(Location location) {
        byte[] chunk = new byte[location.length()];
        try (InputStream in = store.read(location.pack(), location.start(), location.frameBytes())) {
            in.readNBytes(FrameWriter.HEADER_BYTES);
            in.readNBytes(chunk, 0, chunk.length);
        } catch (IOException e) {
            throw DamagedException.pack(location.pack(), e);
        }
        if (!Sha256.of(chunk).equals(location.digest())) {
            throw DamagedException.pack(location.pack(), null);
        }
        return chunk;
    }

    /** Where each of these chunks is, in the same order. */
    public List<Location> locateAll(List<Sha256> digests) {
        Map<Sha256, Location> found = catalog.read(tables -> tables.packs().locate(digests));
        List<Sha256> missing =
                digests.stream().filter(digest -> !found.containsKey(digest)).toList();
        if (!missing.isEmpty()) {
            throw new MissingChunksException(missing);
        }
        return digests.stream().map(found::get).toList();
    }

    /** Copies chunks as the frames that they are stored in. Whoever reads the frames checks them. */
    public void copyFrames(List<Location> chunks, OutputStream out) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        for (Run run : Run.over(chunks)) {
            try (InputStream in = store.read(run.pack(), run.start(), run.length())) {
                for (int left = run.length(); left > 0; ) {
                    int count = in.read(buffer, 0, Math.min(left, buffer.length));
                    if (count < 0) {
                        throw DamagedException.pack(run.pack(), null);
                    }
                    out.write(buffer, 0, count);
                    left -= count;
                }
            }
        }
    }

    /** Gives out chunks in order, checked. */
    public void forEach(List<Location> chunks, Frames frames) throws IOException {
        for (Run run : Run.over(chunks)) {
            try (InputStream in = store.read(run.pack(), run.start(), run.length())) {
                FrameReader reader = new FrameReader(in);
                for (Location chunk : run.chunks()) {
                    frames.accept(next(reader, chunk));
                }
            }
        }
    }

    private static FrameReader.Frame next(FrameReader reader, Location expected) {
        try {
            FrameReader.Frame frame = reader.next();
            if (frame == null || !frame.digest().equals(expected.digest())) {
                throw DamagedException.pack(expected.pack(), null);
            }
            return frame;
        } catch (IOException e) {
            throw DamagedException.pack(expected.pack(), e);
        } catch (SatchelException e) {
            throw e.code() == ProblemCode.CORRUPT_CONTENT ? DamagedException.pack(expected.pack(), e) : e;
        }
    }
}
