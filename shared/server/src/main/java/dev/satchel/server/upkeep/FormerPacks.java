package dev.satchel.server.upkeep;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.PackStore;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The packs in a backup that its server no longer has. One is deleted only if every kept version is whole without it. */
final class FormerPacks {
    private final Catalog catalog;
    private final ContentReader contentReader;
    private final ChunkCopies copies;
    private final UpkeepListener listener;
    private final Map<Long, PackStatus> former = new HashMap<>();
    private boolean serverLacksSome;

    /** All the {@code current} packs must just have been read, so that the record of their damage is true. */
    FormerPacks(Catalog catalog, PackStore store, Set<Long> current, UpkeepListener listener) {
        this.catalog = catalog;
        this.contentReader = new ContentReader(catalog, store);
        this.copies = new ChunkCopies(catalog, store);
        this.listener = listener;
        for (PackStatus pack : TableScans.packs(catalog)) {
            if (!current.contains(pack.id())) {
                former.put(pack.id(), pack);
            }
        }
    }

    /** Reads the former packs that a version relies on, and returns the others. */
    List<PackStatus> findUnneeded() {
        Set<Long> needed = new HashSet<>();
        if (!former.isEmpty()) {
            long count = 0;
            for (NodeRow node : TableScans.nodes(catalog)) {
                contentReader.forEachBatch(
                        requireNonNullElse(node.content(), StoredContent.EMPTY).root(),
                        batch -> needed.addAll(reliedOn(batch)));
                listener.progress("versions read", ++count);
            }
        }
        needed.forEach(id -> catalog.read(tables -> tables.packs().find(id)).ifPresent(copies::examine));
        if (serverLacksSome) {
            listener.fault(
                    "The server has lost content that this copy still holds, so it keeps packs that the server no longer has. Verify the server, and send the files that it names again from a restored copy.");
        }
        return former.values().stream()
                .filter(pack -> !needed.contains(pack.id()))
                .toList();
    }

    private List<Long> reliedOn(List<Sha256> digests) {
        List<ChunkLocation> all = catalog.read(tables -> tables.packs().copies(digests));
        Set<Sha256> held = all.stream()
                .filter(copy -> !former.containsKey(copy.pack()))
                .map(ChunkLocation::digest)
                .collect(toSet());
        List<ChunkLocation> last =
                all.stream().filter(copy -> !held.contains(copy.digest())).toList();
        serverLacksSome |= last.stream().anyMatch(copy -> !isDamagedInCurrent(copy.digest()));
        return last.stream().map(ChunkLocation::pack).toList();
    }

    /** If so, the server still lists the chunk: the damage is in the backup's pack, and need not be at the server. */
    private boolean isDamagedInCurrent(Sha256 digest) {
        return catalog.read(tables -> tables.damage().copiesOf(digest)).stream()
                .anyMatch(copy -> !former.containsKey(copy.pack()));
    }
}
