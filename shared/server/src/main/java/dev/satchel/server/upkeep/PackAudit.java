package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.Location;
import dev.satchel.server.catalog.Pack;
import dev.satchel.server.catalog.PackLifeTable;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.Store;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Checks packs against the catalog and records their damage. A repair replaces those that have lost nothing. */
final class PackAudit {
    private final Catalog catalog;
    private final Store store;
    private final ChunkCopies copies;
    private final Clock clock;
    private final Watcher watcher;
    private long packs;
    private long bytes;

    PackAudit(Catalog catalog, Store store, Clock clock, Watcher watcher) {
        this.catalog = catalog;
        this.store = store;
        this.copies = new ChunkCopies(catalog, store);
        this.clock = clock;
        this.watcher = watcher;
    }

    void run(boolean repair) {
        for (PackLifeTable.Standing standing : Scans.packs(catalog)) {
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
        Pack pack = find(standing).orElse(null);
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

    private Set<Sha256> lostOf(Pack pack, List<Location> damaged) {
        Set<Sha256> lost = copies.unprovenOutside(
                pack.id(), damaged.stream().map(Location::digest).toList());
        return lost.isEmpty() ? lost : new ChunkRescue(catalog, store).fromRetired(lost);
    }

    private boolean replace(PackLifeTable.Standing standing, Pack damaged) {
        if (standing.leased()) {
            return false;
        }
        // A sweep under way may be counting on a copy that is about to go.
        Turn turn = Turn.take(catalog, clock);
        try (PackWriter writer = new PackWriter(store)) {
            Set<Location> left = new HashSet<>(damaged.chunks());
            copies.readSound(damaged, (chunk, content) -> {
                left.remove(chunk);
                writer.add(chunk.digest(), content, 0, content.length);
            });
            if (!lostOf(damaged, List.copyOf(left)).isEmpty()) {
                throw ProblemCode.UNAVAILABLE.exception(
                        "The store is losing content as it is read. Check its disk, and verify again.");
            }
            Pack heir = writer.isEmpty() ? null : writer.finish();
            return turn.write(tables -> {
                if (heir != null) {
                    tables.packs().add(heir);
                }
                return tables.packLives().retire(standing, clock.instant());
            });
        }
    }

    private void report(Pack pack, String outcome) {
        watcher.fault("The pack %s is missing or damaged. %s".formatted(pack.name(), outcome));
    }

    private Optional<Pack> find(PackLifeTable.Standing standing) {
        return catalog.read(tables -> tables.packs().find(standing.id()));
    }
}
