package dev.satchel.server.content;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.server.catalog.Location;
import dev.satchel.server.catalog.Pack;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.Store;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Reads a whole pack beside the catalog's list of what is in it, so that it gets past any damage. */
public final class PackReader {
    private static final int BUFFER_BYTES = 128 << 10;

    private PackReader() {}

    /**
     * Shows each chunk that still has its digest.
     *
     * @return whether the pack is there, and every byte of it is as it was written
     */
    public static boolean read(Store store, Pack pack, BiConsumer<Location, byte[]> sound) {
        try (InputStream in = new BufferedInputStream(store.read(pack.id(), 0, pack.bytes()), BUFFER_BYTES)) {
            boolean intact = Arrays.equals(in.readNBytes(PackWriter.HEADER.length), PackWriter.HEADER);
            for (Location chunk : pack.chunks()) {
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
        } catch (DamagedException | IOException e) {
            return false;
        }
    }

    public static boolean isIntact(Store store, Pack pack) {
        return read(store, pack, (chunk, bytes) -> {});
    }

    private static byte[] headerOf(Location chunk) {
        return ByteBuffer.allocate(FrameWriter.HEADER_BYTES)
                .put(chunk.digest().toBytes())
                .putInt(chunk.length())
                .putInt(chunk.length())
                .array();
    }
}
