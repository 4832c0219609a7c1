package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackLifeTable;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.PackStore;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Checks packs against the catalog and records their damage. A repair replaces those that have lost nothing. */
final class PackAudit {
    private final Catalog catalog;
    private final PackStore store;
    private final ChunkCopies copies;
    private final Clock clock;
    private final UpkeepListener watcher;
    private long packs;
    private long bytes;

    PackAudit(Catalog catalog, PackStore store, Clock clock, UpkeepListener watcher) {
        this.catalog = catalog;
        this.store = store;
        this.copies = new ChunkCopies(catalog, store);
        this.clock = clock;
        this.watcher = watcher;
    }

    void run(boolean repair) {
        for (PackLifeTable.Standing standing : TableScans.packs(catalog)) {
            check(standing, repair);
            bytes += standing.bytes();
            watcher.progress("packs read", ++packs);
        }
    }

    long packs() {
        return packs;
    }

    long bytes() {
        return bytes;
    }

    void check(PackLifeTable.Standing standing, boolean repair) {
        PackRow pack = find(standing).orElse(null);
        if (pack == null) {
            return;
        }
        ChunkCopies.Finding finding = copies.examine(pack);
        // A sweep may have deleted it meanwhile.
        if (finding.intact() || find(standing).isEmpty()) {
            return;
        }
        Set<Sha256> lost = lostOf(pack, finding.damaged());
        if (!lost.isEmpty()) {
            report(
                    pack,
                    "It has been kept as it is, since it holds the only copy of %d damaged chunk%s. Copy it from a backup, or send the files that have lost content again."
                            .formatted(lost.size(), lost.size() == 1 ? "" : "s"));
        } else if (repair) {
            report(
                    pack,
                    replace(standing, pack)
                            ? "Nothing is lost, and it has been replaced."
                            : "An unfinished upload holds it. Repair again when that has ended, or abort it.");
        } else if (finding.isNew() || finding.damaged().isEmpty()) {
            // Known damage that has been mended is only waste, which the next sweep drops.
            report(pack, "Nothing is lost, as every chunk in it has a sound copy. Verify with --repair to replace it.");
        }
    }

    private Set<Sha256> lostOf(PackRow pack, List<ChunkLocation> damaged) {
        Set<Sha256> lost = copies.unprovenOutside(
                pack.id(), damaged.stream().map(ChunkLocation::digest).toList());
        return lost.isEmpty() ? lost : new ChunkRescue(catalog, store).fromRetired(lost);
    }

    private boolean replace(PackLifeTable.Standing standing, PackRow damaged) {
        if (standing.leased()) {
            return false;
        }
        // A sweep under way may be counting on a copy that is about to go.
        UpkeepLease turn = UpkeepLease.take(catalog, clock);
        try (PackWriter writer = new PackWriter(store)) {
            Set<ChunkLocation> left = new HashSet<>(damaged.chunks());
            copies.readSound(damaged, (chunk, content) -> {
                left.remove(chunk);
                writer.add(chunk.digest(), content, 0, content.length);
            });
            if (!lostOf(damaged, List.copyOf(left)).isEmpty()) {
                throw ProblemCode.UNAVAILABLE.exception(
                        "The store is losing content as it is read. Check its disk, and verify again.");
            }
            PackRow heir = writer.isEmpty() ? null : writer.finish();
            return turn.write(tables -> {
                if (heir != null) {
                    tables.packs().add(heir);
                }
                return tables.packLives().retire(standing, clock.instant());
            });
        }
    }

    private void report(PackRow pack, String outcome) {
        watcher.fault("The pack %s is missing or damaged. %s".formatted(pack.name(), outcome));
    }

    private Optional<PackRow> find(PackLifeTable.Standing standing) {
        return catalog.read(tables -> tables.packs().find(standing.id()));
    }
}
