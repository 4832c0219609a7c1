package dev.satchel.server.upkeep;

import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.UpkeepProgressTable;
import dev.satchel.server.content.PackReader;
import dev.satchel.server.store.PackStore;
import java.time.Clock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Looks for whole packs that a catalog does not name. In two cases they are the only sign that it is behind its store:
 * a store of format 1 has no step, and a backup that is copied over a newer store overwrites the step too. Any thread
 * may call it.
 */
final class UnnamedPackCheck {
    /** A backup may yet be put beside packs of any age, so its check stays open until a server runs on it. */
    private static final Instant UNTIL_SERVED = Catalog.END_OF_TIME;

    private final Catalog catalog;
    private final PackStore store;
    private final Clock clock;
    private PackStore.@Nullable Item found;
    private boolean backupIsClear;

    UnnamedPackCheck(Catalog catalog, PackStore store, Clock clock) {
        this.catalog = catalog;
        this.store = store;
        this.clock = clock;
    }

    /** It lists the store again only when the pack that it found has gone. */
    synchronized boolean findsAny() {
        UpkeepProgressTable.Step step = step();
        Instant before = step.number() == 0 ? clock.instant() : step.uncheckedBefore();
        boolean isBackup = before.equals(UNTIL_SERVED);
        if (before.equals(Instant.EPOCH) || (isBackup && backupIsClear)) {
            return false;
        }
        if (found == null || isNamed(found) || store.size(found.id()).isEmpty()) {
            search(before);
        }
        if (found != null) {
            return true;
        }
        if (isBackup) {
            backupIsClear = true;
        } else if (step.number() > 0) {
            checkBefore(Instant.EPOCH);
        }
        return false;
    }

    /** For the writer of a backup, whose own unnamed packs are only what an interrupted run has left. */
    synchronized void keepOpenUntilServed() {
        backupIsClear = true;
        if (!findsAny()) {
            checkBefore(UNTIL_SERVED);
        }
    }

    /** Packs from now on are this server's own. Returns whether the catalog was a backup until now. */
    synchronized boolean beginServing() {
        boolean wasBackup = step().uncheckedBefore().equals(UNTIL_SERVED);
        if (wasBackup) {
            checkBefore(clock.instant());
        }
        return wasBackup;
    }

    boolean isNamed(PackStore.Item item) {
        return catalog.read(tables -> tables.packLives().names(item.id()));
    }

    private void search(Instant before) {
        found = null;
        store.forEach(item -> {
            if (found == null
                    && item.written().isBefore(before)
                    && !isNamed(item)
                    && PackReader.scan(store, item.id(), item.bytes(), (digest, chunk) -> {})) {
                found = item;
            }
        });
    }

    private UpkeepProgressTable.Step step() {
        return catalog.read(tables -> tables.progress().step());
    }

    private void checkBefore(Instant time) {
        catalog.update(tables -> tables.progress().noteUncheckedBefore(time));
    }
}
