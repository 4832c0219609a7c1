package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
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
    private final UpkeepListener listener;
    private long packs;
    private long bytes;

    PackAudit(Catalog catalog, PackStore store, Clock clock, UpkeepListener listener) {
        this.catalog = catalog;
        this.store = store;
        this.copies = new ChunkCopies(catalog, store);
        this.clock = clock;
        this.listener = listener;
    }

    void run(boolean repair) {
        for (PackStatus status : TableScans.packs(catalog)) {
            check(status, repair);
            bytes += status.bytes();
            listener.progress("packs read", ++packs);
        }
    }

    long packs() {
        return packs;
    }

    long bytes() {
        return bytes;
    }

    void check(PackStatus status, boolean repair) {
        PackRow pack = find(status).orElse(null);
        if (pack == null) {
            return;
        }
        ChunkCopies.Finding finding = copies.examine(pack);
        // A sweep may have deleted it meanwhile.
        if (finding.intact() || find(status).isEmpty()) {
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
                    replace(status, pack)
                            ? "Nothing is lost, and it has been replaced."
                            : "An unfinished upload holds it. Repair again when that has ended, or abort it.");
        } else if (finding.isNew() || finding.damaged().isEmpty()) {
            // Known damage is not reported again once its chunks have sound copies. It is only waste, which the next
            // sweep drops.
            report(pack, "Nothing is lost, as every chunk in it has a sound copy. Verify with --repair to replace it.");
        }
    }

    private Set<Sha256> lostOf(PackRow pack, List<ChunkLocation> damaged) {
        Set<Sha256> lost = copies.unprovenOutside(
                pack.id(), damaged.stream().map(ChunkLocation::digest).toList());
        return lost.isEmpty() ? lost : new ChunkRescue(catalog, store, copies).fromRetired(lost);
    }

    private boolean replace(PackStatus status, PackRow damaged) {
        if (status.leased()) {
            return false;
        }
        // Taking the lease stops a sweep under way, which may be counting on a copy that is about to go.
        UpkeepLease lease = UpkeepLease.take(catalog, clock);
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
            PackRow replacement = writer.isEmpty() ? null : writer.finish();
            return lease.write(tables -> {
                if (replacement != null) {
                    tables.packs().add(replacement);
                }
                return tables.packLives().retire(status, clock.instant());
            });
        }
    }

    private void report(PackRow pack, String outcome) {
        listener.fault("The pack %s is missing or damaged. %s".formatted(pack.name(), outcome));
    }

    private Optional<PackRow> find(PackStatus status) {
        return catalog.read(tables -> tables.packs().find(status.id()));
    }
}
