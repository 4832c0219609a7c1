package dev.satchel.server.upload;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.FrameReader;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.content.ChunkCopies;
import dev.satchel.server.content.PackWriter;
import dev.satchel.server.content.RecentChunks;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ServerDisk;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Takes in what an upload sends ahead of its commit. Any thread may call it. */
public final class UploadStaging {
    private final Catalog catalog;
    private final PackStore store;
    private final ChunkCopies copies;
    private final ServerDisk disk;
    private final UploadLifecycle uploads;
    private final ServerLimits limits;
    private final PackSharing sharing = new PackSharing();

    public UploadStaging(
            Catalog catalog, PackStore store, ServerDisk disk, UploadLifecycle uploads, ServerLimits limits) {
        this.catalog = catalog;
        this.store = store;
        this.copies = new ChunkCopies(catalog, store);
        this.disk = disk;
        this.uploads = uploads;
        this.limits = limits;
    }

    /** Finds those of the chunks that are there, and keeps them for as long as the upload is open. */
    public Map<Sha256, ChunkLocation> lease(TokenUser user, String upload, List<Sha256> digests) {
        return catalog.read(tables -> leasedAlready(tables, user, upload, digests))
                .orElseGet(() -> catalog.write(tables -> {
                    uploads.lockOpen(tables, user, upload, 0);
                    return tables.packs().lease(upload, digests);
                }));
    }

    /** Reads frames to the end of a request, and keeps all of their chunks in one pack, or none. */
    public void receive(TokenUser user, String upload, InputStream body) throws IOException {
        UploadLifecycle.checked(upload);
        try (PackWriter pack = newPack();
                PackSharing.Arrival arrival = sharing.begin(user, upload)) {

            FrameReader frames = new FrameReader(body);
            long bytes = 0;
            int count = 0;
            for (FrameReader.Frame frame = frames.next(); frame != null; frame = frames.next()) {
                bytes += frame.length();
                if (++count > WireApi.MAX_CHUNKS || bytes > WireApi.MAX_CONTENT_BYTES) {
                    throw ProblemCode.LIMIT_EXCEEDED.exception(
                            "The request is past the limit of %,d chunks or 64 MiB. Send it in parts.",
                            WireApi.MAX_CHUNKS);
                }
                if (!arrival.hold(frame)) {
                    addAll(arrival.withdraw(), pack);
                    pack.add(frame.digest(), frame.bytes(), 0, frame.length());
                }
            }
            if (!arrival.holdsAny()) {
                keep(user, upload, pack);
            } else {
                arrival.share(all -> {
                    addAll(all, pack);
                    keep(user, upload, pack);
                });
            }
        }
    }

    private static void addAll(List<FrameReader.Frame> frames, PackWriter pack) {
        frames.forEach(frame -> pack.add(frame.digest(), frame.bytes(), 0, frame.length()));
    }

    /** For content that the server chunks itself. It skips a chunk that is there only once it has read that copy sound. */
    public ContentWriter writer(TokenUser user, String upload) {
        RecentChunks proven = new RecentChunks();
        return new ContentWriter(this, user, upload, limits, copy -> {
            ChunkRef chunk = new ChunkRef(copy.digest(), copy.length(), 0);
            if (!proven.contains(chunk) && copies.prove(copy)) {
                proven.add(chunk);
            }
            return proven.contains(chunk);
        });
    }

    /** For content that has just been read from the store, and so needs no second proof. */
    public ContentWriter rewriter(TokenUser user, String upload) {
        return new ContentWriter(this, user, upload, limits, copy -> true);
    }

    /** Keeps an encoded {@link ChangePage}. */
    public void addPage(TokenUser user, String upload, byte[] body) {
        ChangePage page = ChangePage.CODEC.decode(body);
        check(page);
        catalog.update(tables -> {
            uploads.lockOpen(tables, user, upload, 0);
            tables.uploads().addPage(upload, page, body);
        });
    }

    /** Shows a whole list of changes in order, a run at a time, given its last page. */
    public void readList(String upload, ChangePage last, Consumer<List<Change<StoredFile>>> runs) {
        check(last);
        for (int next = 0; next < last.first(); ) {
            int position = next;
            ChangePage page = catalog.read(tables -> tables.uploads().page(upload, last.list(), position))
                    .map(ChangePage.CODEC::decode)
                    .orElseThrow(() -> ProblemCode.UPLOAD_EXPIRED.exception(
                            "The server lacks change %,d of the transaction. Send the list again.", position + 1));
            next = (int) Math.min(page.end(), last.first());
            runs.accept(page.changes().subList(position - page.first(), next - page.first()));
        }
        runs.accept(last.changes());
    }

    PackWriter newPack() {
        disk.requireRoom();
        return new PackWriter(store);
    }

    /**
     * The copy of a chunk that is there, and now leased. It costs a write only for a pack that is not among those
     * {@code leased} so far, to which it adds.
     */
    Optional<ChunkLocation> leaseIfThere(TokenUser user, String upload, Sha256 digest, Set<Long> leased) {

        List<Sha256> one = List.of(digest);
        ChunkLocation found = catalog.read(tables -> tables.packs().locate(one)).get(digest);
        if (found != null && !leased.contains(found.pack())) {
            found = lease(user, upload, one).get(digest);
        }
        if (found != null) {
            leased.add(found.pack());
        }
        return Optional.ofNullable(found);
    }

    void keep(TokenUser user, String upload, PackWriter writer) {
        if (writer.isEmpty()) {
            return;
        }
        PackRow pack = writer.finish();
        long bytes = pack.chunks().stream().mapToLong(ChunkLocation::length).sum();
        try {
            catalog.update(tables -> {
                uploads.lockOpen(tables, user, upload, bytes);
                tables.packs().add(pack);
                tables.packs().lease(upload, pack.id());
            });
        } catch (SatchelException e) {
            // After a refusal (4xx) the catalog does not name the pack. After any other failure it may, so the sweep
            // decides.
            if (e.code().status() < ProblemCode.INTERNAL.status()) {
                store.delete(pack.id());
            }
            throw e;
        }
    }

    /** Empty if a write is needed. Mostly it is not: the chunks are new, or this upload sent them. */
    private Optional<Map<Sha256, ChunkLocation>> leasedAlready(
            CatalogTables tables, TokenUser user, String upload, List<Sha256> digests) {
        if (uploads.current(tables, user, upload)
                .map(UploadLifecycle::requireOpen)
                .isEmpty()) {
            return Optional.empty();
        }
        Map<Sha256, ChunkLocation> found = tables.packs().locate(digests);
        boolean leased = found.values().stream()
                .map(ChunkLocation::pack)
                .distinct()
                .allMatch(pack -> tables.packs().isLeased(upload, pack));
        return leased ? Optional.of(found) : Optional.empty();
    }

    private void check(ChangePage page) {
        UploadLifecycle.checked(page.list());
        limits.checkChanges(page.end());
        page.changes().forEach(limits::check);
    }
}
