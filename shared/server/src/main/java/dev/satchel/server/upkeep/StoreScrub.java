package dev.satchel.server.upkeep;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.catalog.UpkeepProgressTable;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.PackStore;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Slowly reads all that is stored, so that damage is recorded while a sound copy may still exist somewhere. Its
 * position is in the catalog, so it resumes after a restart, on any server.
 */
public final class StoreScrub {
    private static final Logger LOG = LoggerFactory.getLogger(StoreScrub.class);
    // Opening a pack and saving the position cost about as much as reading this many bytes.
    private static final long LEAST_COST_BYTES = 1 << 20;
    private static final long LONGEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Catalog catalog;
    private final PackStore store;
    private final ContentReader contentReader;
    private final Clock clock;
    private final Duration interval;
    private final long bytesASecond;

    /** {@code interval} is the rest between the end of one round and the start of the next. */
    public StoreScrub(Catalog catalog, PackStore store, Clock clock, Duration interval, long bytesASecond) {
        this.catalog = catalog;
        this.store = store;
        this.contentReader = new ContentReader(catalog, store);
        this.clock = clock;
        this.interval = interval;
        this.bytesASecond = Math.max(1, bytesASecond);
    }

    /** Begins a round if one is due, or goes on with one. It gives way to another server that does the same. */
    public void run(UpkeepListener listener) {
        UpkeepProgressTable.Scrub round = dueRound().orElse(null);
        if (round == null) {
            return;
        }
        FaultCounter counter = new FaultCounter(listener);
        PackAudit audit = new PackAudit(catalog, store, clock, counter);
        long packs = 0;
        for (PackStatus pack : TableScans.packsAfter(catalog, round.after())) {
            audit.check(pack, false);
            UpkeepProgressTable.Scrub further = new UpkeepProgressTable.Scrub(round.began(), round.done(), pack.id());
            if (!move(round, further)) {
                return;
            }
            round = further;
            rest(Math.max(pack.bytes(), LEAST_COST_BYTES), counter, "packs scrubbed", ++packs);
        }
        proveDigests(round.began(), counter);
        new FileAudit(catalog, contentReader, counter).checkRecords();
        if (move(round, new UpkeepProgressTable.Scrub(round.began(), nowOrAfter(round.began()), null))) {
            LOG.info("The scrub has finished a round. Faults since this server took it up: {}", counter.faults());
        }
    }

    private Optional<UpkeepProgressTable.Scrub> dueRound() {
        UpkeepProgressTable.Scrub last =
                catalog.read(tables -> tables.progress().scrub());
        if (last.isUnderWay()) {
            return Optional.of(last);
        }
        UpkeepProgressTable.Scrub next = new UpkeepProgressTable.Scrub(nowOrAfter(last.done()), last.done(), null);
        return !last.done().plus(interval).isAfter(clock.instant()) && move(last, next)
                ? Optional.of(next)
                : Optional.empty();
    }

    /** Verifies, once, each SHA-256 that a sender has claimed and nothing has checked yet. */
    private void proveDigests(Instant began, UpkeepListener listener) {
        for (long count = 1; ; count++) {
            StoredContent content = catalog.write(tables -> tables.fileDigests().takeUntried(began))
                    .orElse(null);
            if (content == null) {
                return;
            }
            long done = count;
            try {
                boolean isTrue = contentReader
                        .digestOf(content, bytes -> rest(bytes, listener, "digests proved", done))
                        .equals(content.sha256());
                catalog.update(tables -> tables.fileDigests().settle(content, isTrue));
            } catch (DamagedException e) {
                catalog.update(tables -> forgetIfSwept(tables, content));
            }
            rest(LEAST_COST_BYTES, listener, "digests proved", done);
        }
    }

    private static void forgetIfSwept(CatalogTables tables, StoredContent content) {
        Sha256 root = content.root().digest();
        if (tables.packs().locate(List.of(root)).isEmpty() && !tables.damage().isRecorded(root)) {
            tables.fileDigests().delete(content);
        }
    }

    /** Waits as long as so many bytes take at the rate, and keeps calling the listener, which may stop it. */
    private void rest(long bytes, UpkeepListener listener, String counted, long count) {
        long end = System.nanoTime() + (long) (1e9 * bytes / bytesASecond);
        do {
            listener.progress(counted, count);
            LockSupport.parkNanos(Math.min(end - System.nanoTime(), LONGEST_REST_NANOS));
        } while (end - System.nanoTime() > 0);
    }

    private Instant nowOrAfter(Instant earlier) {
        return Instant.ofEpochMilli(Math.max(clock.millis(), earlier.toEpochMilli() + 1));
    }

    private boolean move(UpkeepProgressTable.Scrub from, UpkeepProgressTable.Scrub to) {
        return catalog.write(tables -> tables.progress().replaceScrub(from, to));
    }
}
