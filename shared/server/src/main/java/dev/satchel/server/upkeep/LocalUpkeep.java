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
import dev.satchel.server.catalog.PagedIterator;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.storage.settings.Settings;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Supplier;

/** The upkeep of a catalog and a store that are open in this process. Any thread may call it. */
public final class LocalUpkeep implements ServerUpkeep {
    private static final Duration BACKUP_NOTE_INTERVAL = Duration.ofSeconds(10);
    /** A sweep that has shown no sign of life for so long was cut off. */
    private static final Duration SWEEP_SILENCE = Duration.ofMinutes(2);

    private static final int SWEEP_BYTES_A_CHUNK = 24;

    private final Catalog catalog;
    private final PackStore store;
    private final StepGuard stepGuard;
    private final ScratchFolder scratch;
    private final ServerDisk disk;
    private final ContentReader contentReader;
    private final Settings settings;
    private final Clock clock;
    private volatile Instant backupNoted = Instant.MIN;

    public LocalUpkeep(
            Catalog catalog,
            PackStore store,
            StepGuard stepGuard,
            ScratchFolder scratch,
            ServerDisk disk,
            Settings settings,
            Clock clock) {
        this.catalog = catalog;
        this.store = store;
        this.stepGuard = stepGuard;
        this.scratch = scratch;
        this.disk = disk;
        this.contentReader = new ContentReader(catalog, store);
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public SweepReport sweep(boolean now, UpkeepListener listener) {
        stepGuard.confirm();
        return sweep(UpkeepLease.take(catalog, clock), now, listener);
    }

    /**
     * Expires uploads and deletes retired packs, and then sweeps if no server has finished a sweep within
     * {@code interval}.
     */
    public Optional<SweepReport> routine(Duration interval, UpkeepListener listener) {
        stepGuard.require();
        expireUploads(listener);
        new PackDisposal(catalog, store, stepGuard, listener).deleteRetired(graceBegan());
        Instant now = clock.instant();
        if (catalog.read(tables -> tables.progress().sweepDone()).isAfter(now.minus(interval))) {
            return Optional.empty();
        }
        Instant idleSince = now.minus(interval.compareTo(SWEEP_SILENCE) < 0 ? interval : SWEEP_SILENCE);
        return UpkeepLease.takeIfIdleSince(catalog, clock, idleSince).map(lease -> sweep(lease, false, listener));
    }

    @Override
    public VerifyReport verify(boolean repair, UpkeepListener listener) {
        Revision head = catalog.state().head();
        FaultCounter counter = new FaultCounter(listener);
        Optional<String> doubt = stepGuard.doubt();
        doubt.ifPresent(counter::fault);

        PackAudit packs = new PackAudit(catalog, store, clock, counter);
        packs.run(repair && doubt.isEmpty());
        long files = new FileAudit(catalog, contentReader, counter).readAll();
        return new VerifyReport(head, packs.packs(), packs.bytes(), files, counter.faults());
    }

    /** It goes by way of a scratch file, so that a slow reader does not hold the catalog. */
    @Override
    public InputStream snapshot(UpkeepListener listener) {
        // A backup of the wrong catalog must not pass for a good one.
        stepGuard.ownDoubtWithRemedy().ifPresent(listener::fault);
        return scratch.spool(out -> catalog.snapshot(tables -> ServerDisk.call(() -> {
            CatalogSnapshot.write(tables, out, rows -> listener.progress("rows read", rows));
            return true;
        })));
    }

    @Override
    public InputStream pack(long id, Duration snapshotAge) {
        // Only a long backup holds deletion back. If every one did, frequent backups would do so for ever.
        if (snapshotAge.compareTo(settings.get(ServerSettings.SWEEP_GRACE).dividedBy(2)) > 0) {
            noteBackup();
        }
        long size = store.size(id).orElse(0);
        if (size == 0) {
            throw ProblemCode.NOT_FOUND.exception("The server has no pack %016x. Verify the server.", id);
        }
        return new PackExport(catalog, store, id, size);
    }

    private SweepReport sweep(UpkeepLease lease, boolean now, UpkeepListener caller) {
        UpkeepListener listener = lease.renewingListener(caller);
        Supplier<Instant> deletable = () -> now ? Catalog.END_OF_TIME : graceBegan();
        PackDisposal disposal = new PackDisposal(catalog, store, stepGuard, listener);
        // First, and after each step, since on a full disk the rest needs the room.
        Runnable makeRoom = () -> disposal.deleteRetired(deletable.get());
        makeRoom.run();
        disposal.deleteStrays(deletable.get());
        long expired = expireUploads(listener);
        long dropped = settings.get(ServerSettings.RETENTION)
                .map(kept -> new RevisionRetention(catalog, lease, listener)
                        .keepFrom(clock.instant().minus(kept)))
                .orElse(0L);
        ChunkCopies copies = new ChunkCopies(catalog, store);
        PackCompaction compaction = new PackCompaction(store, copies, disk, lease, clock, listener, makeRoom);
        new ChunkSweep(catalog, contentReader, copies, compaction, listener).run(chunksAtATime());
        catalog.update(tables -> tables.progress().finishSweep(clock.instant()));

        long waiting = catalog.read(tables -> tables.packLives().retiredBytes());
        return new SweepReport(
                expired, catalog.state().oldest(), dropped, disposal.bytes(), compaction.bytesWritten(), waiting);
    }

    private long chunksAtATime() {
        long memory = Math.min(
                settings.get(ServerSettings.SWEEP_MEMORY), Runtime.getRuntime().maxMemory() / 4);
        return Math.max(1, Math.min(memory / SWEEP_BYTES_A_CHUNK, Integer.MAX_VALUE / 2));
    }

    private long expireUploads(UpkeepListener listener) {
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
                listener.progress("uploads expired", ++expired);
            }
        }
        return expired;
    }

    private void noteBackup() {
        Instant now = clock.instant();
        if (now.isAfter(backupNoted.plus(BACKUP_NOTE_INTERVAL))) {
            catalog.update(tables -> tables.upkeep().noteBackup(now));
            backupNoted = now;
        }
    }

    private Instant graceBegan() {
        return clock.instant().minus(settings.get(ServerSettings.SWEEP_GRACE));
    }
}
