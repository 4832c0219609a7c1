package dev.satchel.server.upkeep;

import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.Pack;
import dev.satchel.server.catalog.PackLifeTable;
import dev.satchel.server.content.PackReader;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.Store;
import java.time.Clock;
import java.util.Optional;

/** Checks every pack against the catalog, and may put what is sound of a damaged one in a new pack. */
final class PackAudit {
    private final Catalog catalog;
    private final Store store;
    private final Clock clock;
    private final Watcher watcher;
    private long packs;
    private long bytes;

    PackAudit(Catalog catalog, Store store, Clock clock, Watcher watcher) {
        this.catalog = catalog;
        this.store = store;
        this.clock = clock;
        this.watcher = watcher;
    }

    void run(boolean repair) {
        for (PackLifeTable.Standing standing : Scans.packs(catalog)) {
            find(standing).ifPresent(pack -> check(standing, pack, repair));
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

    private void check(PackLifeTable.Standing standing, Pack pack, boolean repair) {
        // A sweep may have deleted it meanwhile.
        if (PackReader.isIntact(store, pack) || find(standing).isEmpty()) {
            return;
        }
        String outcome = !repair
                ? "Copy it from a backup, or verify with --repair."
                : salvage(standing, pack)
                        ? "What was sound in it has been kept, and the rest forgotten."
                        : "An unfinished upload holds it. Repair again when that has ended, or abort it.";
        watcher.fault("The pack %s is missing or damaged. %s".formatted(pack.name(), outcome));
    }

    private boolean salvage(PackLifeTable.Standing standing, Pack damaged) {
        if (standing.leased()) {
            return false;
        }
        // A sweep under way may be counting on a copy that is about to go.
        Turn turn = Turn.take(catalog, clock);
        try (PackWriter writer = new PackWriter(store)) {
            PackReader.read(store, damaged, (chunk, content) -> writer.add(chunk.digest(), content, 0, content.length));
            Pack heir = writer.isEmpty() ? null : writer.finish();
            return turn.write(tables -> {
                if (heir != null) {
                    tables.packs().add(heir);
                }
                return tables.packLives().retire(standing, clock.instant());
            });
        }
    }

    private Optional<Pack> find(PackLifeTable.Standing standing) {
        return catalog.read(tables -> tables.packs().find(standing.id()));
    }
}
