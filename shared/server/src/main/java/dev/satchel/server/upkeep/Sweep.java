package dev.satchel.server.upkeep;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.ChunkTree;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.Location;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.Pack;
import dev.satchel.server.catalog.PackLifeTable;
import dev.satchel.server.content.Contents;
import dev.satchel.server.content.RecentChunks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/** Finds the chunks that no kept version needs. It takes as many packs at a time as the heap allows. */
final class Sweep {
    // A pack's own record weighs about as much as this many chunks.
    private static final int PACK_WEIGHT = 8;

    private final Catalog catalog;
    private final Contents contents;
    private final Turn turn;
    private final Compaction compaction;
    private final Watcher watcher;

    Sweep(Catalog catalog, Contents contents, Turn turn, Compaction compaction, Watcher watcher) {
        this.catalog = catalog;
        this.contents = contents;
        this.turn = turn;
        this.compaction = compaction;
        this.watcher = watcher;
    }

    void run(long chunksAtATime) {
        Iterator<PackLifeTable.Standing> packs = Scans.packs(catalog).iterator();
        while (packs.hasNext()) {
            List<PackLifeTable.Standing> idle = new ArrayList<>();
            Marks marks = takeIdle(packs, chunksAtATime, idle);
            markKeptVersions(marks);
            for (int i = 0; i < idle.size(); i++) {
                PackLifeTable.Standing standing = idle.get(i);
                find(standing).ifPresent(pack -> compaction.offer(standing, pack, needed(pack, marks)));
                step("packs judged", i + 1);
            }
            compaction.finish();
        }
    }

    private Marks takeIdle(Iterator<PackLifeTable.Standing> packs, long most, List<PackLifeTable.Standing> idle) {
        LongStream.Builder keys = LongStream.builder();
        for (long weight = 0; weight < most && packs.hasNext(); ) {
            PackLifeTable.Standing standing = packs.next();
            if (!standing.leased() && !compaction.wrote(standing.id())) {
                List<Location> chunks = find(standing).map(Pack::chunks).orElse(List.of());
                chunks.forEach(chunk -> keys.add(Marks.keyOf(chunk.digest())));
                idle.add(standing);
                weight += PACK_WEIGHT + chunks.size();
            }
            step("packs listed", idle.size());
        }
        return new Marks(keys.build());
    }

    private void markKeptVersions(Marks marks) {
        RecentChunks entered = new RecentChunks();
        long count = 0;
        for (Node node : Scans.nodes(catalog)) {
            long done = ++count;
            ChunkRef root =
                    requireNonNullElse(node.content(), StoredContent.EMPTY).root();
            try {
                // A damaged index ends the sweep, since what it lists is unknown.
                // One that a repair has forgotten is passed over.
                ChunkTree.visit(root, contents::read, chunk -> {
                    marks.mark(chunk.digest());
                    step("versions read", done);
                    return chunk.isIndex()
                            && entered.add(chunk)
                            && !locate(List.of(chunk.digest())).isEmpty();
                });
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            step("versions read", done);
        }
    }

    /** Of several copies of a chunk, only the one that readers are given is needed. */
    private Set<Sha256> needed(Pack pack, Marks marks) {
        return locate(pack.chunks().stream()
                        .map(Location::digest)
                        .filter(marks::isMarked)
                        .toList())
                .values()
                .stream()
                .filter(copy -> copy.pack() == pack.id())
                .map(Location::digest)
                .collect(toSet());
    }

    private Map<Sha256, Location> locate(List<Sha256> digests) {
        return catalog.read(tables -> tables.packs().locate(digests));
    }

    private Optional<Pack> find(PackLifeTable.Standing standing) {
        return catalog.read(tables -> tables.packs().find(standing.id()));
    }

    private void step(String counted, long count) {
        turn.keep();
        watcher.progress(counted, count);
    }
}
