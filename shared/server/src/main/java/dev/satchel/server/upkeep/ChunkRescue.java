package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.PackReader;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.PackStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves chunks from a retired or stray pack into a new one, if the catalog still lists them and has no other sound
 * copy.
 */
record ChunkRescue(Catalog catalog, PackStore store, ChunkCopies copies) {
    private static final Logger LOG = LoggerFactory.getLogger(ChunkRescue.class);

    /** Call it before a pack is deleted. It reads the copies that are to remain. */
    void beforeDeleting(long id, long size) {
        Optional<PackRow> pack = catalog.read(tables -> tables.packLives().findRetired(id));
        List<Sha256> held = digestsIn(id, size, pack);
        List<Sha256> listed = catalog.read(tables -> {
            Set<Sha256> located = tables.packs().locate(held).keySet();
            boolean anyDamage = !tables.damage().digests(1).isEmpty();
            return held.stream()
                    .filter(digest -> located.contains(digest)
                            || (anyDamage && tables.damage().isRecorded(digest)))
                    .toList();
        });
        copyOut(id, size, pack, copies.unprovenOutside(id, listed));
    }

    /** Looks for lost chunks in the packs that are waiting to be deleted, and returns those that are still lost. */
    Set<Sha256> fromRetired(Set<Sha256> lost) {
        Set<Sha256> left = new HashSet<>(lost);
        for (PackStatus retired : TableScans.retiredPacks(catalog)) {
            Optional<PackRow> pack = catalog.read(tables -> tables.packLives().findRetired(retired.id()));
            if (!Collections.disjoint(left, digestsIn(retired.id(), retired.bytes(), pack))) {
                left.removeAll(copyOut(retired.id(), retired.bytes(), pack, left));
            }
        }
        return left;
    }

    private List<Sha256> digestsIn(long id, long size, Optional<PackRow> pack) {
        List<Sha256> digests = new ArrayList<>();
        pack.ifPresentOrElse(
                known -> known.chunks().forEach(chunk -> digests.add(chunk.digest())),
                () -> PackReader.scan(store, id, size, (digest, bytes) -> digests.add(digest)));
        return digests;
    }

    /** Returns those that it found sound. */
    private Set<Sha256> copyOut(long id, long size, Optional<PackRow> pack, Set<Sha256> wanted) {
        if (wanted.isEmpty()) {
            return Set.of();
        }
        Set<Sha256> saved = new HashSet<>();
        try (PackWriter writer = new PackWriter(store)) {
            BiConsumer<Sha256, byte[]> keep = (digest, bytes) -> {
                if (wanted.contains(digest) && saved.add(digest)) {
                    writer.add(digest, bytes, 0, bytes.length);
                }
            };
            pack.ifPresentOrElse(
                    known -> PackReader.read(store, known, (chunk, bytes) -> keep.accept(chunk.digest(), bytes)),
                    () -> PackReader.scan(store, id, size, keep));
            if (!writer.isEmpty()) {
                PackRow rescued = writer.finish();
                catalog.update(tables -> tables.packs().add(rescued));
                if (!copies.examine(rescued).intact()) {
                    throw ProblemCode.UNAVAILABLE.exception(
                            "The store has damaged a pack that was just written. Check its disk.");
                }
                LOG.warn("Saved the last sound copy of {} chunks in the pack {}", saved.size(), rescued.name());
            }
        }
        return saved;
    }
}
