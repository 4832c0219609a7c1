package dev.satchel.client.remote.dav;

import dev.satchel.client.http.Body;
import dev.satchel.client.http.Request;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.plain.Cargo;
import dev.satchel.client.remote.plain.Flow;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.client.remote.plain.Workers;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A tree in a hidden collection, laid out as it will be published. */
final class DavStage implements Stage {
    static final String TREE = "tree";
    static final String BYTES = "application/octet-stream";

    private static final int LOCKED = 423;
    private static final int TRIES_WHILE_LOCKED = 7;

    private final DavStore store;
    private final Dav dav;
    private final Workers workers;
    private final RemotePath home;
    private final RemotePath tree;
    private final Optional<ChunkedUploads> chunked;

    DavStage(DavStore store, Delivery delivery, Workers workers) {
        this.store = store;
        this.dav = store.dav();
        this.workers = workers;
        this.home = Stage.of(delivery.id());
        this.tree = home.child(TREE);
        this.chunked = store.site().uploads().map(uploads -> new ChunkedUploads(dav, dav.at(uploads), delivery));
    }

    @Override
    public Map<RemotePath, String> audit(Cargo cargo, Predicate<Outgoing> sent) {
        Map<RemotePath, String> present = new HashMap<>();
        store.walk(Stored.folder(tree), found -> {
            RemotePath path = found.path().relativeTo(tree);
            if (cargo.wants(path, found, sent)) {
                present.put(path, found.tag());
            } else {
                dav.delete(found.location(), found.isFolder());
            }
        });
        return present;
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
    public void prepare(Cargo cargo, Set<RemotePath> present) {
        makeFolders(tree);
        Map<Integer, List<RemotePath>> byDepth = cargo.folders().stream()
                .filter(folder -> !present.contains(folder))
                .collect(Collectors.groupingBy(folder -> folder.names().size(), TreeMap::new, Collectors.toList()));
        for (List<RemotePath> folders : byDepth.values()) {
            workers.<RemotePath>forEach(
                    folders, store.site().traits().steps(), folder -> makeFolders(tree.resolve(folder)));
        }
    }

    @Override
    public Sha256 send(Outgoing file, Flow flow) {
        String location = tree.resolve(file.path()).toString();
        return chunked.flatMap(uploads -> uploads.send(file, location, flow))
                .orElseGet(() -> put(file, location, flow));
    }

    /** A server may hold a lock while it is busy with a PUT that was broken off, and write the file when it is done. */
    @Override
    public void release(Set<RemotePath> unconfirmed) {
        store.walk(Stored.folder(tree), found -> {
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

    /** Nextcloud, ownCloud and some others give the file this time. */
    static Request dated(Request request, Content content) {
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

    private Sha256 put(Outgoing file, String location, Flow flow) {
        Content content = file.content();
        MessageDigest digest = Sha256.newDigest();
        Body body = new Body(
                BYTES,
                content.size(),
                out -> flow.copy(content, 0, content.size(), new DigestOutputStream(out, digest)));
        Request request = dated(dav.request("PUT", location, false), content)
                .allowing(timeToStore(content.size()))
                .body(body);
        if (dav.change(request, file.path().toString(), Dav.NO_PARENT, Dav.NOT_FOUND) != 0) {
            throw Stage.expired();
        }
        return Sha256.finish(digest);
    }

    private void makeFolders(RemotePath folder) {
        Deque<RemotePath> missing = new ArrayDeque<>();
        for (RemotePath above = folder; !dav.makeFolder(above.toString()); above = above.parent()) {
            if (above.isRoot()) {
                throw store.nowhere();
            }
            missing.push(above);
        }
        missing.forEach(below -> dav.makeFolder(below.toString()));
    }

    private void deleteOnceUnlocked(String location) {
        for (int tries = 0; tries < TRIES_WHILE_LOCKED; tries++) {
            if (dav.change(dav.request("DELETE", location, false), location, LOCKED, Dav.NOT_FOUND) != LOCKED) {
                return;
            }
            dav.cancellation().pause(Duration.ofMillis(50L << tries));
        }
        throw ProblemCode.UNAVAILABLE.exception("The server is still busy with '%s'. Try again later.", location);
    }
}
