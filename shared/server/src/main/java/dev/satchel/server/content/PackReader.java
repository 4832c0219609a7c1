package dev.satchel.server.content;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ServerDisk;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Reads a whole pack by the catalog's list of its chunks and not by its own framing, so that it gets past any damage. */
public final class PackReader {
    private static final int BUFFER_BYTES = 128 << 10;

    private PackReader() {}

    /**
     * Shows each chunk that still has its digest.
     *
     * @return whether the pack is there, and every byte of it is as it was written
     */
    public static boolean read(PackStore store, PackRow pack, BiConsumer<ChunkLocation, byte[]> sound) {
        try {
            return read(store.read(pack.id(), 0, pack.bytes()), pack, sound);
        } catch (DamagedException e) {
            return false;
        }
    }

    /** The same, for a pack that is not in a store. It closes the stream. */
    public static boolean read(InputStream source, PackRow pack, BiConsumer<ChunkLocation, byte[]> sound) {
        try (InputStream in = new BufferedInputStream(source, BUFFER_BYTES)) {

            boolean intact = Arrays.equals(in.readNBytes(PackWriter.HEADER.length), PackWriter.HEADER);
            for (ChunkLocation chunk : pack.chunks()) {
                intact &= Arrays.equals(in.readNBytes(FrameWriter.HEADER_BYTES), headerOf(chunk));
                byte[] bytes = new byte[chunk.length()];
                if (in.readNBytes(bytes, 0, bytes.length) == bytes.length
                        && Sha256.of(bytes).equals(chunk.digest())) {
                    sound.accept(chunk, bytes);
                } else {
                    intact = false;
                }
            }
            return intact;
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    /**
     * Shows the sound chunks of a pack that has no list, as far as its framing can be followed.
     *
     * @return whether it ends after a whole chunk, which a pack that was cut off by a crash seldom does
     */
    public static boolean scan(PackStore store, long id, long size, BiConsumer<Sha256, byte[]> sound) {
        if (size <= PackWriter.HEADER.length) {
            return false;
        }
        try (InputStream in = new BufferedInputStream(store.read(id, 0, size), BUFFER_BYTES)) {
            in.readNBytes(PackWriter.HEADER.length);
            while (true) {
                byte[] header = in.readNBytes(FrameWriter.HEADER_BYTES);
                if (header.length < FrameWriter.HEADER_BYTES) {
                    return header.length == 0;
                }
                int length = ByteBuffer.wrap(header).getInt(Sha256.BYTES);
                byte[] bytes = in.readNBytes(Math.max(0, Math.min(length, Chunker.MAX_BYTES)));
                if (length <= 0 || bytes.length != length) {
                    return false;
                }
                Sha256 digest = Sha256.of(bytes);
                if (Arrays.equals(digest.toBytes(), Arrays.copyOf(header, Sha256.BYTES))) {
                    sound.accept(digest, bytes);
                }
            }
        } catch (DamagedException e) {
            return false;
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    private static byte[] headerOf(ChunkLocation chunk) {
        return ByteBuffer.allocate(FrameWriter.HEADER_BYTES)
                .put(chunk.digest().toBytes())
                .putInt(chunk.length())
                .putInt(chunk.length())
                .array();
    }
}
