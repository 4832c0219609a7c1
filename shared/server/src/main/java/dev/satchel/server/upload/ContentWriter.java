package dev.satchel.server.upload;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkTree;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.content.PackWriter;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Stores streams as chunks that are leased to one upload, many small files to a pack. Nothing is sure to be kept until
 * {@link #flush}. For one thread at a time.
 */
public final class ContentWriter implements AutoCloseable {
    private final UploadStaging staging;
    private final TokenUser user;
    private final String upload;
    private final ServerLimits limits;
    private final Predicate<ChunkLocation> isSound;
    private final Chunker chunker = new Chunker();
    private final Set<Long> leasedPacks = new HashSet<>();
    private @Nullable PackWriter pack;
    private long fileBytes;

    ContentWriter(
            UploadStaging staging,
            TokenUser user,
            String upload,
            ServerLimits limits,
            Predicate<ChunkLocation> isSound) {
        this.staging = staging;
        this.user = user;
        this.upload = upload;
        this.limits = limits;
        this.isSound = isSound;
    }

    /**
     * Reads {@code content} to its end, and does not close it.
     *
     * @param path to name in the message if the content is past the limit for a file
     */
    public StoredContent write(RemotePath path, InputStream content) throws IOException {
        fileBytes = 0;
        return chunker.store(content, (chunk, bytes, offset, length) -> {
            fileBytes += chunk.isIndex() ? 0 : length;
            limits.checkSize(path, fileBytes);
            add(chunk.digest(), bytes, offset, length);
        });
    }

    /** Starts an index over chunks that are stored already. */
    public ChunkTree.Builder newTree() {
        return ChunkTree.builder((index, bytes, offset, length) -> add(index.digest(), bytes, offset, length));
    }

    /** Makes all that has been written durable. */
    public void flush() {
        try (PackWriter full = pack) {
            pack = null;
            if (full != null) {
                staging.keep(user, upload, full);
            }
        }
    }

    /** Drops what has not been flushed. */
    @Override
    public void close() {
        if (pack != null) {
            pack.close();
        }
    }

    private void add(Sha256 digest, byte[] bytes, int offset, int length) {
        if (staging.leaseIfThere(user, upload, digest, leasedPacks)
                .filter(isSound)
                .isPresent()) {
            return;
        }
        if (pack == null) {
            pack = staging.newPack();
        }
        pack.add(digest, bytes, offset, length);
        if (pack.isFull()) {
            flush();
        }
    }
}
