package dev.satchel.server.upkeep;

import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.store.PackStore;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Deletes from the store what the catalog no longer names, once the copies that are to remain have been read sound.
 * Nothing else deletes a pack that was ever named. Several servers may do it at once.
 */
final class PackDisposal {
    private final Catalog catalog;
    private final PackStore store;
    private final StepGuard stepGuard;
    private final ChunkRescue rescue;
    private final UpkeepListener listener;
    private long packs;
    private long bytes;

    PackDisposal(Catalog catalog, PackStore store, StepGuard stepGuard, UpkeepListener listener) {
        this.catalog = catalog;
        this.store = store;
        this.stepGuard = stepGuard;
        this.rescue = new ChunkRescue(catalog, store, new ChunkCopies(catalog, store));
        this.listener = listener;
    }

    /** Deletes the packs that were retired up to a time, unless a long backup has been reading since. */
    void deleteRetired(Instant upTo) {
        while (true) {
            List<PackStatus> due =
                    catalog.read(tables -> tables.upkeep().state().backedUp().isAfter(upTo)
                            ? List.of()
                            : tables.packLives().retiredBy(upTo));
            if (due.isEmpty()) {
                return;
            }
            stepGuard.confirm();
            due.forEach(pack -> delete(pack.id(), pack.bytes()));
            catalog.update(tables -> tables.packLives().forget(due));
        }
    }

    /** Deletes the packs written up to a time that were never named, as a crash leaves them. */
    void deleteStrays(Instant upTo) {
        AtomicLong seen = new AtomicLong();
        store.forEach(item -> {
            if (!item.written().isAfter(upTo)
                    && !catalog.read(tables -> tables.packLives().names(item.id()))
                    && catalog.write(tables -> tables.packLives().bar(item.id()))) {
                stepGuard.confirm();
                delete(item.id(), item.bytes());
            }
            listener.progress("packs found in the store", seen.incrementAndGet());
        });
    }

    long bytes() {
        return bytes;
    }

    private void delete(long id, long size) {
        rescue.beforeDeleting(id, size);
        store.delete(id);
        bytes += size;
        listener.progress("packs deleted", ++packs);
    }
}
