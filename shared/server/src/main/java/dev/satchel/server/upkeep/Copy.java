package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.Pack;
import dev.satchel.server.catalog.Snapshot;
import dev.satchel.server.content.PackReader;
import dev.satchel.server.store.Disk;
import dev.satchel.server.store.Scratch;
import dev.satchel.server.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.List;

/**
 * Makes a catalog and a store that no server is using hold what another server holds. Packs come first, and then the
 * catalog in one transaction, so the earlier copy stays whole until the new one is, and a repeat goes on from there.
 */
public final class Copy {
    private final Catalog catalog;
    private final Store store;
    private final Scratch scratch;
    private final Tally watcher;
    private final byte[] buffer = new byte[256 << 10];
    private final long began = System.nanoTime();
    private long packs;
    private long packsCopied;
    private long bytesCopied;

    /** What the copy now holds, and how much of that was new to it. */
    public record Report(Revision revision, long packs, long packsCopied, long bytesCopied) {}

    public Copy(Catalog catalog, Store store, Scratch scratch, Watcher watcher) {
        this.catalog = catalog;
        this.store = store;
        this.scratch = scratch;
        this.watcher = new Tally(watcher);
    }

    public Report from(Upkeep source) {
        try (FileChannel file = scratch.open()) {
            try (InputStream in = source.snapshot(watcher)) {
                in.transferTo(Channels.newOutputStream(file));
            }
            Snapshot snapshot = new Snapshot(() -> Scratch.reread(file));
            requireNothingLost(snapshot);
            snapshot.forEachPack(pack -> bring(source, pack));
            if (watcher.faults() > 0) {
                throw ProblemCode.CORRUPT_CONTENT.exception(
                        "The copy is unfinished, because the server's own packs are damaged. Verify the server, and copy again.");
            }
            Revision head = catalog.write(tables -> {
                snapshot.replace(tables, rows -> watcher.progress("rows written", rows));
                return tables.revisions().repository().head();
            });
            return new Report(head, packs, packsCopied, bytesCopied);
        } catch (IOException e) {
            throw Disk.problem(e);
        }
    }

    /** Deletes the packs of earlier copies that the server has swept since. */
    public void deleteStrays() {
        store.forEach(item -> {
            if (!isNamed(item.id())) {
                store.delete(item.id());
            }
        });
    }

    private void requireNothingLost(Snapshot snapshot) {
        List<Receipt> newest = catalog.read(tables -> tables.revisions().before(Long.MAX_VALUE, 1));
        if (!newest.isEmpty() && !snapshot.holds(newest.get(0))) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "The destination holds commits that this server does not, which a copy would destroy. Give an empty one.");
        }
    }

    private void bring(Upkeep source, Pack pack) {
        // A pack that the catalog does not name was left by a copy that did not finish.
        boolean there = store.size(pack.id()).orElse(0) == pack.bytes()
                && (isNamed(pack.id()) || PackReader.isIntact(store, pack));
        if (!there) {
            store.delete(pack.id());
            if (fetch(source, pack.id()) && PackReader.isIntact(store, pack)) {
                packsCopied++;
                bytesCopied += pack.bytes();
            } else {
                store.delete(pack.id());
                watcher.fault("The pack %s is missing or damaged.".formatted(pack.name()));
            }
        }
        watcher.progress("packs copied", ++packs);
    }

    private boolean fetch(Upkeep source, long id) {
        try (InputStream in = source.pack(id, Duration.ofNanos(System.nanoTime() - began));
                Store.Draft draft = store.create(id)) {
            for (int count = in.readNBytes(buffer, 0, buffer.length);
                    count > 0;
                    count = in.readNBytes(buffer, 0, buffer.length)) {
                draft.write(buffer, 0, count);
            }
            draft.finish();
            return true;
        } catch (IOException e) {
            throw Disk.problem(e);
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.NOT_FOUND) {
                throw e;
            }
            return false;
        }
    }

    private boolean isNamed(long id) {
        return catalog.read(tables -> tables.packLives().names(id));
    }
}
