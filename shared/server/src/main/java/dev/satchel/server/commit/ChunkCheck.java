package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkIndex;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.MissingChunksException;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.content.RecentChunks;
import dev.satchel.server.store.DamagedException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Makes sure that every chunk under some roots is there, of the size claimed, and leased. It reads indexes and no
 * content, and asks about thousands of chunks at a time.
 */
final class ChunkCheck {
    private static final int BATCH = 4096;

    private final ContentReader contentReader;
    private final Function<List<Sha256>, Map<Sha256, ChunkLocation>> leases;
    private final RecentChunks seen = new RecentChunks();
    private final Set<Sha256> missing = new LinkedHashSet<>();

    ChunkCheck(ContentReader contentReader, Function<List<Sha256>, Map<Sha256, ChunkLocation>> leases) {
        this.contentReader = contentReader;
        this.leases = leases;
    }

    /** Checks the content that these changes bring, and says whether all is there so far. */
    boolean add(List<Change<StoredFile>> changes) {
        List<ChunkRef> roots = new ArrayList<>();
        for (Change<StoredFile> change : changes) {
            change.asWrite().ifPresent(write -> gather(rootOf(write), roots));
        }
        check(roots);
        return missing.isEmpty();
    }

    void finish() {
        if (!missing.isEmpty()) {
            throw new MissingChunksException(List.copyOf(missing));
        }
    }

    /**
     * A file of one chunk, or none, must have that chunk's digest. {@link DigestCheck} checks the digest of a longer
     * one.
     */
    private static ChunkRef rootOf(Change.Write<StoredFile> write) {
        StoredContent content = write.content().content();
        ChunkRef root = content.root();
        if (root.isEmpty()
                ? !content.equals(StoredContent.EMPTY)
                : !root.isIndex() && !root.digest().equals(content.sha256())) {
            throw DigestCheck.refusal(write);
        }
        return root;
    }

    private void gather(ChunkRef chunk, List<ChunkRef> batch) {
        if (!chunk.isEmpty() && (!chunk.isIndex() || seen.add(chunk))) {
            batch.add(chunk);
        }
        if (batch.size() == BATCH) {
            check(batch);
            batch.clear();
        }
    }

    private void check(List<ChunkRef> chunks) {
        if (chunks.isEmpty()) {
            return;
        }
        Map<Sha256, ChunkLocation> found =
                leases.apply(chunks.stream().map(ChunkRef::digest).distinct().toList());
        List<ChunkRef> below = new ArrayList<>();
        for (ChunkRef chunk : chunks) {
            ChunkLocation location = found.get(chunk.digest());
            if (location == null) {
                miss(chunk);
            } else if (chunk.isIndex()) {
                childrenOf(chunk, location).forEach(child -> gather(child, below));
            } else if (location.length() != chunk.size()) {
                throw ProblemCode.CORRUPT_CONTENT.exception(
                        "The chunk %s is not of the size given for it. Send the file again.", chunk.digest());
            }
        }
        check(below);
    }

    private List<ChunkRef> childrenOf(ChunkRef index, ChunkLocation location) {
        try {
            return ChunkIndex.decode(index, contentReader.read(location));
        } catch (DamagedException e) {
            miss(index);
            return List.of();
        }
    }

    private void miss(ChunkRef chunk) {
        missing.add(chunk.digest());
        if (missing.size() == WireApi.MAX_DIGESTS) {
            finish();
        }
    }
}
