package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ServerDisk;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Retires packs that hold nothing needed, and merges those that are small or partly unneeded into a few large ones. */
final class PackCompaction {
    private static final long SMALL_BYTES = 4 << 20;
    private static final int SMALL_CHUNKS = WireApi.MAX_CHUNKS / 8;
    private static final int MAX_PACKS = 1024;

    private final PackStore store;
    private final ChunkCopies copies;
    private final ServerDisk disk;
    private final UpkeepLease lease;
    private final Clock clock;
    private final UpkeepListener listener;
    private final Runnable onRetired;
    private final List<PackStatus> unneeded = new ArrayList<>();
    private final List<Source> sources = new ArrayList<>();
    private final Set<Long> written = new HashSet<>();
    private long sourceBytes;
    private int sourceChunks;
    private long bytesWritten;
    private boolean full;

    private record Source(PackStatus status, PackRow pack, Set<Sha256> needed) {
        boolean hasWaste() {
            return needed.size() < pack.chunks().size();
        }
    }

    PackCompaction(
            PackStore store,
            ChunkCopies copies,
            ServerDisk disk,
            UpkeepLease lease,
            Clock clock,
            UpkeepListener listener,
            Runnable onRetired) {
        this.store = store;
        this.copies = copies;
        this.disk = disk;
        this.lease = lease;
        this.clock = clock;
        this.listener = listener;
        this.onRetired = onRetired;
    }

    void offer(PackStatus status, PackRow pack, Set<Sha256> needed) {
        Source source = new Source(status, pack, needed);
        if (needed.isEmpty()) {
            unneeded.add(status);
        } else if (source.hasWaste() || (pack.bytes() < SMALL_BYTES && needed.size() < SMALL_CHUNKS)) {
            sources.add(source);
            sourceBytes += pack.chunks().stream()
                    .filter(chunk -> needed.contains(chunk.digest()))
                    .mapToLong(ChunkLocation::length)
                    .sum();
        } else {
            return;
        }
        sourceChunks += pack.chunks().size();
        if (sourceBytes >= PackWriter.FULL_BYTES
                || sourceChunks >= WireApi.MAX_CHUNKS
                || sources.size() + unneeded.size() == MAX_PACKS) {
            finish();
        }
    }

    /** Retires and rewrites the packs that have been offered since the last batch. */
    void finish() {
        retire(unneeded, null);
        boolean waste = sources.stream().anyMatch(Source::hasWaste);
        if ((waste || sources.size() > 1) && disk.canRewrite(sourceBytes, waste)) {
            rewrite();
        } else if (waste) {
            noteFull();
        }
        unneeded.clear();
        sources.clear();
        sourceBytes = 0;
        sourceChunks = 0;
    }

    void leaveDamaged(PackRow pack) {
        listener.fault(
                "The pack %s is missing or damaged, and is left as it is. Verify the server.".formatted(pack.name()));
    }

    boolean wrote(long pack) {
        return written.contains(pack);
    }

    long bytesWritten() {
        return bytesWritten;
    }

    private void rewrite() {
        try (PackWriter writer = new PackWriter(store)) {
            List<PackStatus> copied = new ArrayList<>();
            for (Source source : sources) {
                if (copy(source, writer)) {
                    copied.add(source.status);
                } else {
                    leaveDamaged(source.pack);
                }
                listener.progress("packs merged", copied.size());
            }
            if (!copied.isEmpty()) {
                PackRow pack = writer.finish();
                retire(copied, pack);
                written.add(pack.id());
                bytesWritten += pack.bytes();
            }
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.REMOTE_FULL) {
                throw e;
            }
            noteFull();
        }
    }

    /** The sweep goes on, since dropping whole packs needs no room and makes some. */
    private void noteFull() {
        if (!full) {
            full = true;
            listener.fault("There was no room to rewrite some packs. Sweep again when there is more.");
        }
    }

    /** Whether all that is needed of the pack was sound. Damage to the rest is no reason to keep it. */
    private boolean copy(Source source, PackWriter writer) {
        Set<Sha256> left = new HashSet<>(source.needed);
        copies.readSound(source.pack, (chunk, bytes) -> {
            if (left.remove(chunk.digest())) {
                writer.add(chunk.digest(), bytes, 0, bytes.length);
            }
        });
        if (!left.isEmpty()) {
            copies.examine(source.pack);
        }
        return left.isEmpty();
    }

    /** A pack that has been leased meanwhile stays, and the next sweep finds its chunks twice. */
    private void retire(List<PackStatus> packs, @Nullable PackRow replacement) {
        if (!packs.isEmpty()) {
            lease.update(tables -> {
                if (replacement != null) {
                    tables.packs().add(replacement);
                }
                packs.forEach(pack -> tables.packLives().retire(pack, clock.instant()));
            });
            onRetired.run();
        }
    }
}
