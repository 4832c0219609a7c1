package dev.satchel.client.remotes.dav;

import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.RequestBody;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.plain.FileToStage;
import dev.satchel.client.remotes.plain.MeteredUpload;
import dev.satchel.client.remotes.plain.RequiredContent;
import dev.satchel.client.remotes.plain.SessionWorkers;
import dev.satchel.client.remotes.plain.SiteEntry;
import dev.satchel.client.remotes.plain.SiteStage;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A tree in a hidden collection, laid out as it will be published. */
final class DavStage implements SiteStage {
    static final String TREE = "tree";
    static final String BYTES = "application/octet-stream";

    private static final int LOCKED = 423;
    private static final int TRIES_WHILE_LOCKED = 7;

    /** Bounds what a Nextcloud is sent again after a kill, in bytes. */
    private final Semaphore unconfirmed = new Semaphore(64 << 20, true);

    private final DavReader reader;
    private final DavRequests dav;
    private final SessionWorkers workers;
    private final RemotePath home;
    private final RemotePath tree;
    private final Optional<ChunkedUploads> chunked;

    DavStage(DavReader reader, UploadDelivery delivery, SessionWorkers workers) {
        this.reader = reader;
        this.dav = reader.dav();
        this.workers = workers;
        this.home = SiteStage.of(delivery.id());
        this.tree = home.child(TREE);
        this.chunked = reader.site().uploads().map(uploads -> new ChunkedUploads(dav, dav.at(uploads), delivery));
    }

    @Override
    public Map<RemotePath, String> audit(RequiredContent required, Predicate<FileToStage> sent) {
        return required.audit(reader, tree, sent, (path, found) -> dav.delete(found.location(), found.isFolder()));
    }

    @Override
    public void addClaim(String name) {
        makeFolders(home.child(name));
    }

    @Override
    public void removeClaim(String name) {
        dav.delete(home.child(name).toString(), true);
    }

    @Override
    public void prepare(RequiredContent required, Set<RemotePath> present) {
        makeFolders(tree);
        Map<Integer, List<RemotePath>> byDepth = required.folders().stream()
                .filter(folder -> !present.contains(folder))
                .collect(Collectors.groupingBy(folder -> folder.names().size(), TreeMap::new, Collectors.toList()));
        for (List<RemotePath> folders : byDepth.values()) {
            workers.<RemotePath>forEach(
                    folders, reader.site().traits().steps(), folder -> makeFolders(tree.resolve(folder)));
        }
    }

    @Override
    public Sha256 send(FileToStage file, MeteredUpload metered) {
        String location = tree.resolve(file.path()).toString();
        int atRisk = chunked.isEmpty() ? 0 : (int) Math.min(file.content().size(), ChunkedUploads.CHUNK_BYTES);
        unconfirmed.acquireUninterruptibly(atRisk);
        try {
            return chunked.flatMap(uploads -> uploads.send(file, location, metered))
                    .orElseGet(() -> put(file, location, metered));
        } finally {
            unconfirmed.release(atRisk);
        }
    }

    /** A server may hold a lock while it is busy with a PUT that was broken off, and write the file when it is done. */
    @Override
    public void release(Set<RemotePath> unconfirmed) {
        reader.walk(SiteEntry.folder(tree), found -> {
            if (!found.isFolder() && unconfirmed.contains(found.path().relativeTo(tree))) {
                deleteOnceUnlocked(found.location());
            }
        });
    }

    @Override
    public void discard() {
        chunked.ifPresent(ChunkedUploads::discard);
        dav.delete(home.toString(), true);
    }

    /** Adds the header from which Nextcloud, ownCloud and some others set the file's modification time. */
    static HttpCall dated(HttpCall request, UploadContent content) {
        long seconds = content.modified().getEpochSecond();
        // Nextcloud refuses the first day of 1970 and all before it.
        return seconds > Duration.ofDays(1).toSeconds()
                ? request.header("X-OC-Mtime", Long.toString(seconds))
                : request;
    }

    /** A server may store or scan a file before it answers. */
    static Duration timeToStore(long bytes) {
        return Duration.ofSeconds(bytes / (5 << 20));
    }

    private Sha256 put(FileToStage file, String location, MeteredUpload metered) {
        UploadContent content = file.content();
        MessageDigest digest = Sha256.newDigest();
        RequestBody body = new RequestBody(
                BYTES,
                content.size(),
                out -> metered.copy(content, 0, content.size(), new DigestOutputStream(out, digest)));
        HttpCall request = dated(dav.request("PUT", location, false), content)
                .allowing(timeToStore(content.size()))
                .carrying(LinkDirection.UP)
                .body(body);
        if (dav.change(request, file.path().toString(), DavRequests.NO_PARENT, DavRequests.NOT_FOUND) != 0) {
            throw SiteStage.expired();
        }
        return Sha256.finish(digest);
    }

    private void makeFolders(RemotePath folder) {
        Deque<RemotePath> missing = new ArrayDeque<>();
        for (RemotePath above = folder; !dav.makeFolder(above.toString()); above = above.parent()) {
            if (above.isRoot()) {
                throw reader.nowhere();
            }
            missing.push(above);
        }
        missing.forEach(below -> dav.makeFolder(below.toString()));
    }

    private void deleteOnceUnlocked(String location) {
        for (int tries = 0; tries < TRIES_WHILE_LOCKED; tries++) {
            if (dav.change(dav.request("DELETE", location, false), location, LOCKED, DavRequests.NOT_FOUND) != LOCKED) {
                return;
            }
            dav.cancellation().pause(Duration.ofMillis(50L << tries));
        }
        throw ProblemCode.UNAVAILABLE.exception("The server is still busy with '%s'. Try again later.", location);
    }
}
