package dev.satchel.server.upkeep;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.content.RecentChunks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Finds the chunks that no kept version needs. It takes as many packs at a time as the heap allows. */
record ChunkSweep(
        Catalog catalog,
        ContentReader contentReader,
        ChunkCopies copies,
        PackCompaction compaction,
        UpkeepListener listener) {
    // A pack's own record takes about as much heap as this many chunks.
    private static final int PACK_WEIGHT = 8;

    void run(long chunksAtATime) {
        Iterator<PackStatus> packs = TableScans.packs(catalog).iterator();
        while (packs.hasNext()) {
            List<PackStatus> idle = new ArrayList<>();
            NeededChunks neededChunks = takeIdle(packs, chunksAtATime, idle);
            if (!markKeptVersions(neededChunks)) {
                listener.fault(
                        "A file has lost its list of chunks, so the sweep cannot tell which are unneeded, and drops none. Verify the server to see which file.");
                return;
            }
            for (int i = 0; i < idle.size(); i++) {
                PackStatus status = idle.get(i);
                find(status).ifPresent(pack -> judge(status, pack, neededChunks));
                listener.progress("packs judged", i + 1);
            }
            compaction.finish();
        }
    }

    private NeededChunks takeIdle(Iterator<PackStatus> packs, long most, List<PackStatus> idle) {
        LongStream.Builder keys = LongStream.builder();
        for (long weight = 0; weight < most && packs.hasNext(); ) {
            PackStatus status = packs.next();
            if (!status.leased() && !compaction.wrote(status.id())) {
                List<ChunkLocation> chunks = find(status).map(PackRow::chunks).orElse(List.of());
                chunks.forEach(chunk -> keys.add(NeededChunks.keyOf(chunk.digest())));
                idle.add(status);
                weight += PACK_WEIGHT + chunks.size();
            }
            listener.progress("packs listed", idle.size());
        }
        return new NeededChunks(keys.build());
    }

    /** False if an index has no sound copy, so that what it lists is unknown. */
    private boolean markKeptVersions(NeededChunks neededChunks) {
        RecentChunks entered = new RecentChunks();
        long count = 0;
        for (NodeRow node : TableScans.nodes(catalog)) {
            long done = ++count;
            ChunkRef root =
                    requireNonNullElse(node.content(), StoredContent.EMPTY).root();
            boolean whole = contentReader.visit(root, chunk -> {
                neededChunks.mark(chunk.digest());
                listener.progress("versions read", done);
                return chunk.isIndex() && entered.add(chunk);
            });
            if (!whole) {
                return false;
            }
            listener.progress("versions read", done);
        }
        return true;
    }

    /** Of several copies of a chunk, only the one that readers are given is needed, once that has been read sound. */
    private void judge(PackStatus status, PackRow pack, NeededChunks neededChunks) {
        List<Sha256> marked = pack.chunks().stream()
                .map(ChunkLocation::digest)
                .filter(neededChunks::isMarked)
                .toList();
        Set<Sha256> needed = givenFrom(pack, marked);
        List<Sha256> surplus =
                marked.stream().filter(digest -> !needed.contains(digest)).toList();
        Set<Sha256> unproven = copies.unprovenOutside(pack.id(), surplus);
        if (!surplus.isEmpty()) {
            // Reading the other copies may have found damage, which changes the copy that readers are given.
            needed.addAll(givenFrom(pack, surplus));
        }
        if (needed.containsAll(unproven)) {
            compaction.offer(status, pack, needed);
        } else {
            // It holds the last copy of a needed chunk, though a damaged one. Kept, it can still be restored from a
            // backup.
            compaction.leaveDamaged(pack);
        }
    }

    private Set<Sha256> givenFrom(PackRow pack, List<Sha256> digests) {
        return catalog.read(tables -> tables.packs().locate(digests)).values().stream()
                .filter(copy -> copy.pack() == pack.id())
                .map(ChunkLocation::digest)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private Optional<PackRow> find(PackStatus status) {
        return catalog.read(tables -> tables.packs().find(status.id()));
    }
}
