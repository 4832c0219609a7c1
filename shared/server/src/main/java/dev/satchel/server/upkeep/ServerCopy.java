package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogSnapshot;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Copies a server into a catalog and a store that no server is using. Packs come first, and then the history in one
 * transaction, so the earlier copy stays whole until the new one is, and an interrupted copy can be resumed.
 */
public final class ServerCopy {
    private final Catalog catalog;
    private final PackStore store;
    private final StepGuard stepGuard;
    private final ScratchFolder scratch;
    private final Clock clock;
    private final UpkeepListener listener;
    private final Set<Long> packs = new HashSet<>();
    private final long began = System.nanoTime();

    /** What the copy now holds, and how much of that was new to it. */
    public record Report(Revision revision, long packs, long packsCopied, long bytesCopied) {}

    public ServerCopy(
            Catalog catalog,
            PackStore store,
            StepGuard stepGuard,
            ScratchFolder scratch,
            Clock clock,
            UpkeepListener listener) {
        this.catalog = catalog;
        this.store = store;
        this.stepGuard = stepGuard;
        this.scratch = scratch;
        this.clock = clock;
        this.listener = listener;
    }

    /**
     * What is damaged at the server does not stop it. {@link #finish} names the versions that the copy then lacks.
     *
     * @param beforeHistory runs once the packs have arrived, and throws to leave the earlier history in place
     */
    public Report from(ServerUpkeep source, Runnable beforeHistory) {
        try (FileChannel file = scratch.open()) {
            CatalogSnapshot snapshot = take(source, file);

            requireNothingLost(snapshot);
            stepGuard.advance();
            PackImport packImport = new PackImport(
                    catalog, store, scratch, id -> source.pack(id, Duration.ofNanos(System.nanoTime() - began)));
            Set<Long> absent = new HashSet<>();
            snapshot.forEachPack(pack -> {
                if (!packImport.bring(pack)) {
                    absent.add(pack.id());
                }
                packs.add(pack.id());
                listener.progress("packs copied", packs.size());
            });
            if (!absent.isEmpty()) {
                requireNotSwept(source, absent);
                snapshot.forEachPack(pack -> {
                    if (absent.contains(pack.id())) {
                        packImport.name(pack);
                    }
                });
            }
            beforeHistory.run();
            Revision head = catalog.write(tables -> {
                snapshot.replace(tables, rows -> listener.progress("rows written", rows));
                return tables.revisions().head();
            });
            stepGuard.advance();
            return new Report(head, packs.size(), packImport.packsCopied(), packImport.bytesCopied());
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    /** Names each version that is not whole in the copy. If there is none, it deletes the packs that are no longer needed. */
    public void finish() {
        List<PackStatus> unneeded = new FormerPacks(catalog, store, packs, listener).findUnneeded();
        FaultCounter audit = new FaultCounter(listener);
        new FileAudit(catalog, new ContentReader(catalog, store), audit).checkRecords();
        stepGuard.doubt().ifPresent(doubt -> audit.fault("In the copy: " + doubt));
        if (audit.faults() == 0) {
            unneeded.forEach(pack -> catalog.update(tables -> tables.packLives().retire(pack, clock.instant())));
            PackDisposal disposal = new PackDisposal(catalog, store, stepGuard, listener);
            disposal.deleteRetired(Catalog.END_OF_TIME);
            disposal.deleteStrays(Catalog.END_OF_TIME);
        }
    }

    private CatalogSnapshot take(ServerUpkeep source, FileChannel file) throws IOException {
        try (InputStream in = source.snapshot(listener)) {
            in.transferTo(Channels.newOutputStream(file));
        }
        return new CatalogSnapshot(() -> ScratchFolder.reread(file));
    }

    private void requireNothingLost(CatalogSnapshot snapshot) {
        List<Receipt> newest = catalog.read(tables -> tables.revisions().before(Long.MAX_VALUE, 1));
        if (!newest.isEmpty() && !snapshot.holds(newest.get(0))) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "The destination holds commits that this server does not, which a copy would destroy. Give an empty one.");
        }
    }

    /** A pack that a sweep deleted meanwhile is not lost at the server, so the copy must not record it as lost. */
    private void requireNotSwept(ServerUpkeep source, Set<Long> absent) throws IOException {
        Set<Long> swept = new HashSet<>(absent);
        try (FileChannel file = scratch.open()) {
            take(source, file).forEachPack(pack -> swept.remove(pack.id()));
        }
        if (!swept.isEmpty()) {
            throw ProblemCode.WRONG_STATE.exception(
                    "The copy is unfinished, because a sweep deleted packs that it was about to read. Run it again.");
        }
    }
}
