package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.SweepReport;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogSnapshot;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.PagedIterator;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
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
public final class LocalUpkeep implements ServerUpkeep {
    private static final Duration BACKUP_NOTES = Duration.ofSeconds(10);
    /** A sweep that has shown no sign of life for so long was cut off. */
    private static final Duration SWEEP_SILENCE = Duration.ofMinutes(2);

    private static final int SWEEP_BYTES_A_CHUNK = 24;

    private final Catalog catalog;
    private final PackStore store;
    private final StepGuard step;
    private final ScratchFolder scratch;
    private final ServerDisk disk;
    private final ContentReader contents;
    private final Settings settings;
    private final Clock clock;
    private volatile Instant backupNoted = Instant.MIN;

    public LocalUpkeep(
            Catalog catalog,
            PackStore store,
            StepGuard step,
            ScratchFolder scratch,
            ServerDisk disk,
            Settings settings,
            Clock clock) {
        this.catalog = catalog;
        this.store = store;
        this.step = step;
        this.scratch = scratch;
        this.disk = disk;
        this.contents = new ContentReader(catalog, store);
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public SweepReport sweep(boolean now, UpkeepListener watcher) {
        step.confirm();
        return sweep(UpkeepLease.take(catalog, clock), now, watcher);
    }

    /** Does what is quick, and sweeps if no server has finished a sweep for so long. */
    public Optional<SweepReport> routine(Duration interval, UpkeepListener watcher) {
        step.require();
        expireUploads(watcher);
        new PackDisposal(catalog, store, step, watcher).deleteRetired(graceBegan());
        Instant now = clock.instant();
        if (catalog.read(tables -> tables.progress().sweepDone()).isAfter(now.minus(interval))) {
            return Optional.empty();
        }
        Instant idleSince = now.minus(interval.compareTo(SWEEP_SILENCE) < 0 ? interval : SWEEP_SILENCE);
        return UpkeepLease.takeIfIdleSince(catalog, clock, idleSince).map(turn -> sweep(turn, false, watcher));
    }

    @Override
    public VerifyReport verify(boolean repair, UpkeepListener watcher) {
        Revision head = repository().head();
        FaultCounter tally = new FaultCounter(watcher);
        Optional<String> doubt = step.doubt();
        doubt.ifPresent(tally::fault);

        PackAudit packs = new PackAudit(catalog, store, clock, tally);
        packs.run(repair && doubt.isEmpty());
        long files = new FileAudit(catalog, contents, tally).readAll();
        return new VerifyReport(head, packs.packs(), packs.bytes(), files, tally.faults());
    }

    /** It goes by way of a scratch file, so that a slow reader does not hold the catalog. */
    @Override
    public InputStream snapshot(UpkeepListener watcher) {
        // A backup of the wrong catalog must not pass for a good one.
        step.ownDoubtInFull().ifPresent(watcher::fault);
        return scratch.spool(out -> catalog.snapshot(tables -> {
            try {
                CatalogSnapshot.write(tables, out, rows -> watcher.progress("rows read", rows));
                return true;
            } catch (IOException e) {
                throw ServerDisk.problem(e);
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

    private SweepReport sweep(UpkeepLease turn, boolean now, UpkeepListener caller) {
        UpkeepListener watcher = turn.keptBy(caller);
        Supplier<Instant> deletable = () -> now ? Catalog.END_OF_TIME : graceBegan();
        PackDisposal disposal = new PackDisposal(catalog, store, step, watcher);
        // First, and after each step, since on a full disk the rest needs the room.
        Runnable makeRoom = () -> disposal.deleteRetired(deletable.get());
        makeRoom.run();
        disposal.deleteStrays(deletable.get());
        long expired = expireUploads(watcher);
        long dropped = settings.get(ServerSettings.RETENTION)
                .map(kept -> new RevisionRetention(catalog, turn, watcher)
                        .keepFrom(clock.instant().minus(kept)))
                .orElse(0L);
        ChunkCopies copies = new ChunkCopies(catalog, store);
        PackCompaction compaction = new PackCompaction(store, copies, disk, turn, clock, watcher, makeRoom);
        new ChunkSweep(catalog, contents, copies, compaction, watcher).run(chunksAtATime());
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

    private long expireUploads(UpkeepListener watcher) {
        Instant abandoned = clock.instant().minus(settings.get(ServerSettings.UPLOAD_EXPIRY));
        Iterator<UploadInfo> open = new PagedIterator<>(
                WireApi.MAX_ITEMS,
                last -> catalog.read(
                        tables -> tables.uploads().open(last == null ? "" : last.transaction(), WireApi.MAX_ITEMS)));
        long expired = 0;
        while (open.hasNext()) {
            UploadInfo upload = open.next();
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

    private CatalogState repository() {
        return catalog.read(tables -> tables.revisions().repository());
    }
}
