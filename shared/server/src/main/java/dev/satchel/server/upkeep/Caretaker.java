package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.upkeep.SweepReport;
import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Upload;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.PagedIterator;
import dev.satchel.server.catalog.Repository;
import dev.satchel.server.catalog.Snapshot;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.Contents;
import dev.satchel.server.store.Disk;
import dev.satchel.server.store.Scratch;
import dev.satchel.server.store.Store;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Supplier;

/** The upkeep of a catalog and a store that are open in this process. Any thread may call it. */
public final class Caretaker implements Upkeep {
    private static final Duration BACKUP_NOTES = Duration.ofSeconds(10);
    /** A sweep that has shown no sign of life for so long was cut off. */
    private static final Duration SWEEP_SILENCE = Duration.ofMinutes(2);

    private static final int SWEEP_BYTES_A_CHUNK = 24;

    private final Catalog catalog;
    private final Store store;
    private final StepGuard step;
    private final Scratch scratch;
    private final Disk disk;
    private final Contents contents;
    private final Settings settings;
    private final Clock clock;
    private volatile Instant backupNoted = Instant.MIN;

    public Caretaker(
            Catalog catalog, Store store, StepGuard step, Scratch scratch, Disk disk, Settings settings, Clock clock) {
        this.catalog = catalog;
        this.store = store;
        this.step = step;
        this.scratch = scratch;
        this.disk = disk;
        this.contents = new Contents(catalog, store);
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public SweepReport sweep(boolean now, Watcher watcher) {
        step.confirm();
        return sweep(Turn.take(catalog, clock), now, watcher);
    }

    /** Does what is quick, and sweeps if no server has finished a sweep for so long. */
    public Optional<SweepReport> routine(Duration interval, Watcher watcher) {
        step.require();
        expireUploads(watcher);
        new Disposal(catalog, store, step, watcher).deleteRetired(graceBegan());
        Instant now = clock.instant();
        if (catalog.read(tables -> tables.progress().sweepDone()).isAfter(now.minus(interval))) {
            return Optional.empty();
        }
        Instant idleSince = now.minus(interval.compareTo(SWEEP_SILENCE) < 0 ? interval : SWEEP_SILENCE);
        return Turn.takeIfIdleSince(catalog, clock, idleSince).map(turn -> sweep(turn, false, watcher));
    }

    @Override
    public VerifyReport verify(boolean repair, Watcher watcher) {
        Revision head = repository().head();
        Tally tally = new Tally(watcher);
        Optional<String> doubt = step.doubt();
        doubt.ifPresent(tally::fault);

        PackAudit packs = new PackAudit(catalog, store, clock, tally);
        packs.run(repair && doubt.isEmpty());
        long files = new FileAudit(catalog, contents, tally).readAll();
        return new VerifyReport(head, packs.packs(), packs.bytes(), files, tally.faults());
    }

    /** It goes by way of a scratch file, so that a slow reader does not hold the catalog. */
    @Override
    public InputStream snapshot(Watcher watcher) {
        // A backup of the wrong catalog must not pass for a good one.
        step.ownDoubtInFull().ifPresent(watcher::fault);
        return scratch.spool(out -> catalog.snapshot(tables -> {
            try {
                Snapshot.write(tables, out, rows -> watcher.progress("rows read", rows));
                return true;
            } catch (IOException e) {
                throw Disk.problem(e);
            }
        }));
    }

    @Override
    public InputStream pack(long id, Duration snapshotAge) {
        // Were every backup to hold deletion back, frequent ones would do so for ever.
        if (snapshotAge.compareTo(settings.get(ServerSettings.SWEEP_GRACE).dividedBy(2)) > 0) {
            noteBackup();
        }
        long size = store.size(id).orElse(0);
        if (size == 0) {
            throw ProblemCode.NOT_FOUND.exception("The server has no pack %016x. Verify the server.", id);
        }
        return new PackExport(catalog, store, id, size);
    }

    private SweepReport sweep(Turn turn, boolean now, Watcher caller) {
        Watcher watcher = turn.keptBy(caller);
        Supplier<Instant> deletable = () -> now ? Catalog.END_OF_TIME : graceBegan();
        Disposal disposal = new Disposal(catalog, store, step, watcher);
        // First, and after each step, since on a full disk the rest needs the room.
        Runnable makeRoom = () -> disposal.deleteRetired(deletable.get());
        makeRoom.run();
        disposal.deleteStrays(deletable.get());
        long expired = expireUploads(watcher);
        long dropped = settings.get(ServerSettings.RETENTION)
                .map(kept -> new Retention(catalog, turn, watcher)
                        .keepFrom(clock.instant().minus(kept)))
                .orElse(0L);
        ChunkCopies copies = new ChunkCopies(catalog, store);
        Compaction compaction = new Compaction(store, copies, disk, turn, clock, watcher, makeRoom);
        new Sweep(catalog, contents, copies, compaction, watcher).run(chunksAtATime());
        catalog.update(tables -> tables.progress().finishSweep(clock.instant()));

        long waiting = catalog.read(tables -> tables.packLives().retiredBytes());
        return new SweepReport(
                expired, repository().oldest(), dropped, disposal.bytes(), compaction.bytesWritten(), waiting);
    }

    private long chunksAtATime() {
        long memory = Math.min(
                settings.get(ServerSettings.SWEEP_MEMORY), Runtime.getRuntime().maxMemory() / 4);
        return Math.max(1, Math.min(memory / SWEEP_BYTES_A_CHUNK, Integer.MAX_VALUE / 2));
    }

    private long expireUploads(Watcher watcher) {
        Instant abandoned = clock.instant().minus(settings.get(ServerSettings.UPLOAD_EXPIRY));
        Iterator<Upload> open = new PagedIterator<>(
                Api.MAX_ITEMS,
                last -> catalog.read(
                        tables -> tables.uploads().open(last == null ? "" : last.transaction(), Api.MAX_ITEMS)));
        long expired = 0;
        while (open.hasNext()) {
            Upload upload = open.next();
            if (!upload.touched().isAfter(abandoned)
                    && catalog.write(tables -> tables.uploads().forget(upload.transaction(), abandoned))) {
                watcher.progress("uploads expired", ++expired);
            }
        }
        return expired;
    }

    private void noteBackup() {
        Instant now = clock.instant();
        if (now.isAfter(backupNoted.plus(BACKUP_NOTES))) {
            catalog.update(tables -> tables.upkeep().noteBackup(now));
            backupNoted = now;
        }
    }

    private Instant graceBegan() {
        return clock.instant().minus(settings.get(ServerSettings.SWEEP_GRACE));
    }

    private Repository repository() {
        return catalog.read(tables -> tables.revisions().repository());
    }
}
