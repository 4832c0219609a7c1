package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.PackReader;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Set;
import java.util.function.LongFunction;

/** Brings a server's packs into a backup or a migration's destination. It never gives up a sound chunk there. */
final class PackImport {
    private final Catalog catalog;
    private final PackStore store;
    private final ScratchFolder scratch;
    private final ChunkCopies copies;
    private final LongFunction<InputStream> source;
    private final byte[] buffer = new byte[256 << 10];
    private long packsCopied;
    private long bytesCopied;

    PackImport(Catalog catalog, PackStore store, ScratchFolder scratch, LongFunction<InputStream> source) {
        this.catalog = catalog;
        this.store = store;
        this.scratch = scratch;
        this.copies = new ChunkCopies(catalog, store);
        this.source = source;
    }

    /**
     * Checks the local copy of a pack, and fetches it if it is missing or damaged. False if that was needed and the
     * server lacks it.
     */
    boolean bring(PackRow pack) {
        try {
            boolean there = store.size(pack.id()).isPresent();
            if (!there) {
                fetch(pack);
            }
            ChunkCopies.Finding finding = name(pack);
            // Fetching a second time also tells damage in transit from damage at the server.
            boolean mended = !finding.intact() && mend(pack, finding);
            if (!there || mended) {
                packsCopied++;
                bytesCopied += pack.bytes();
            }
            return true;
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.NOT_FOUND) {
                throw e;
            }
            return false;
        }
    }

    /** Puts a pack in the catalog, with its damage. */
    ChunkCopies.Finding name(PackRow pack) {
        if (catalog.read(tables -> tables.packs().find(pack.id())).isEmpty()) {
            catalog.update(tables -> {
                tables.packLives().reopen(pack.id());
                tables.packs().add(pack);
            });
        }
        return copies.examine(pack);
    }

    long packsCopied() {
        return packsCopied;
    }

    long bytesCopied() {
        return bytesCopied;
    }

    private void fetch(PackRow pack) throws IOException {
        try (InputStream in = source.apply(pack.id());
                PackStore.Draft draft = store.create(pack.id())) {
            for (int count = in.readNBytes(buffer, 0, buffer.length);
                    count > 0;
                    count = in.readNBytes(buffer, 0, buffer.length)) {
                draft.write(buffer, 0, count);
            }
            draft.finish();
        }
    }

    /** Takes the server's pack only if that is whole. If both are damaged, it adds the chunks that only the server has. */
    private boolean mend(PackRow pack, ChunkCopies.Finding finding) throws IOException {
        try (FileChannel theirs = scratch.open()) {
            try (InputStream in = source.apply(pack.id())) {
                in.transferTo(Channels.newOutputStream(theirs));
            }
            if (PackReader.read(ScratchFolder.reread(theirs), pack, (chunk, bytes) -> {})) {
                store.replace(pack.id(), theirs);
                copies.examine(pack);
                return true;
            }
            Set<Sha256> lacking = copies.unprovenOutside(
                    pack.id(),
                    finding.damaged().stream().map(ChunkLocation::digest).toList());
            try (PackWriter writer = new PackWriter(store)) {
                PackReader.read(ScratchFolder.reread(theirs), pack, (chunk, bytes) -> {
                    if (lacking.contains(chunk.digest())) {
                        writer.add(chunk.digest(), bytes, 0, bytes.length);
                    }
                });
                if (!writer.isEmpty()) {
                    name(writer.finish());
                }
                return !writer.isEmpty();
            }
        }
    }
}
