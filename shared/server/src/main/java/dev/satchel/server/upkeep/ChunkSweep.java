package dev.satchel.server.upkeep;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.PackLifeTable;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.content.RecentChunks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Finds the chunks that no kept version needs. It takes as many packs at a time as the heap allows. */
final class ChunkSweep {
    // A pack's own record weighs about as much as this many chunks.
    private static final int PACK_WEIGHT = 8;

    private final Catalog catalog;
    private final ContentReader contents;
    private final ChunkCopies copies;

    private final PackCompaction compaction;
    private final UpkeepListener watcher;

    ChunkSweep(
            Catalog catalog,
            ContentReader contents,
            ChunkCopies copies,
            PackCompaction compaction,
            UpkeepListener watcher) {
        this.catalog = catalog;
        this.contents = contents;
        this.copies = copies;

        this.compaction = compaction;
        this.watcher = watcher;
    }

    void run(long chunksAtATime) {
        Iterator<PackLifeTable.Standing> packs = TableScans.packs(catalog).iterator();
        while (packs.hasNext()) {
            List<PackLifeTable.Standing> idle = new ArrayList<>();
            NeededChunks marks = takeIdle(packs, chunksAtATime, idle);
            if (!markKeptVersions(marks)) {
                watcher.fault(
                        "A file has lost its list of chunks, so the sweep cannot tell which are unneeded, and drops none. Verify the server to see which file.");
                return;
            }
            for (int i = 0; i < idle.size(); i++) {
                PackLifeTable.Standing standing = idle.get(i);
                find(standing).ifPresent(pack -> judge(standing, pack, marks));
                watcher.progress("packs judged", i + 1);
            }
            compaction.finish();
        }
    }

    private NeededChunks takeIdle(
            Iterator<PackLifeTable.Standing> packs, long most, List<PackLifeTable.Standing> idle) {
        LongStream.Builder keys = LongStream.builder();
        for (long weight = 0; weight < most && packs.hasNext(); ) {
            PackLifeTable.Standing standing = packs.next();
            if (!standing.leased() && !compaction.wrote(standing.id())) {
                List<ChunkLocation> chunks = find(standing).map(PackRow::chunks).orElse(List.of());
                chunks.forEach(chunk -> keys.add(NeededChunks.keyOf(chunk.digest())));
                idle.add(standing);
                weight += PACK_WEIGHT + chunks.size();
            }
            watcher.progress("packs listed", idle.size());
        }
        return new NeededChunks(keys.build());
    }

    /** False if an index has no sound copy, so that what it lists is unknown. */
    private boolean markKeptVersions(NeededChunks marks) {
        RecentChunks entered = new RecentChunks();
        long count = 0;
        for (NodeRow node : TableScans.nodes(catalog)) {
            long done = ++count;
            ChunkRef root =
                    requireNonNullElse(node.content(), StoredContent.EMPTY).root();
            boolean whole = contents.visit(root, chunk -> {
                marks.mark(chunk.digest());
                watcher.progress("versions read", done);
                return chunk.isIndex() && entered.add(chunk);
            });
            if (!whole) {
                return false;
            }
            watcher.progress("versions read", done);
        }
        return true;
    }

    /** Of several copies of a chunk, only the one that readers are given is needed, once that has been read sound. */
    private void judge(PackLifeTable.Standing standing, PackRow pack, NeededChunks marks) {
        List<Sha256> marked = pack.chunks().stream()
                .map(ChunkLocation::digest)
                .filter(marks::isMarked)
                .toList();
        Set<Sha256> needed = givenFrom(pack, marked);
        List<Sha256> surplus =
                marked.stream().filter(digest -> !needed.contains(digest)).toList();
        Set<Sha256> unproven = copies.unprovenOutside(pack.id(), surplus);
        if (!surplus.isEmpty()) {
            // The proof may have found damage, which changes the copy that readers are given.
            needed.addAll(givenFrom(pack, surplus));
        }
        if (needed.containsAll(unproven)) {
            compaction.offer(standing, pack, needed);
        } else {
            // Its damaged copy is the last, and the pack can still be put back from a backup.
            compaction.leaveDamaged(pack);
        }
    }

    private Set<Sha256> givenFrom(PackRow pack, List<Sha256> digests) {
        return locate(digests).values().stream()
                .filter(copy -> copy.pack() == pack.id())
                .map(ChunkLocation::digest)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private Map<Sha256, ChunkLocation> locate(List<Sha256> digests) {
        return catalog.read(tables -> tables.packs().locate(digests));
    }

    private Optional<PackRow> find(PackLifeTable.Standing standing) {
        return catalog.read(tables -> tables.packs().find(standing.id()));
    }
}
