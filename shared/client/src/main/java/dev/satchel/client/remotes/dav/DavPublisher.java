package dev.satchel.client.remotes.dav;

import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.RequestBody;
import dev.satchel.client.remotes.plain.GeneratedFile;
import dev.satchel.client.remotes.plain.SiteEntry;
import dev.satchel.client.remotes.plain.SitePublisher;
import dev.satchel.client.remotes.plain.SiteStage;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Outcome;
import dev.satchel.scope.TransactionId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Publishes by MOVE. Servers may ignore a precondition, so a file is also checked just before it is destroyed. */
final class DavPublisher implements SitePublisher {
    private final DavRequests dav;
    private final TransactionId transaction;
    private final RemotePath home;
    private final Set<RemotePath> folders = ConcurrentHashMap.newKeySet();
    private volatile boolean refusesConditions;

    DavPublisher(DavRequests dav, TransactionId transaction) {
        this.dav = dav;
        this.transaction = transaction;
        this.home = SiteStage.of(transaction);
    }

    @Override
    public boolean remove(SiteEntry seen) {
        if (seen.isFolder()) {
            return new CollectionRemover(dav, this, transaction).remove(seen);
        }
        return dav.stat(seen.location())
                .map(found -> found.isStill(seen)
                        && guarded(() -> dav.request("DELETE", seen.location(), false), seen, found))
                .orElse(true);
    }

    @Override
    public boolean move(SiteEntry seen, RemotePath to) {
        DavResource found = dav.stat(seen.location()).orElse(null);
        if (found == null) {
            return dav.stat(to.toString())
                    .filter(there -> there.isFolder() == seen.isFolder())
                    .filter(there -> seen.tag().equals(SiteEntry.ANY) || there.size() == seen.size())
                    .isPresent();
        }
        return found.isStill(seen) && moveToFree(seen.location(), to, seen.isFolder());
    }

    @Override
    public boolean makeFolder(RemotePath path) {
        if (path.isRoot() || folders.contains(path)) {
            return true;
        }
        synchronized (this) {
            Deque<RemotePath> unknown = new ArrayDeque<>();
            for (RemotePath above = path; !above.isRoot() && !folders.contains(above); above = above.parent()) {
                unknown.push(above);
            }
            for (RemotePath next : unknown) {
                if (!dav.stat(next.toString())
                        .map(DavResource::isFolder)
                        .orElseGet(() -> dav.makeFolder(next.toString()))) {
                    return false;
                }
                folders.add(next);
            }
            return true;
        }
    }

    @Override
    public Outcome place(Entry entry, String key, @Nullable SiteEntry replaced) {
        String staged = home.child(DavStage.TREE).resolve(entry.path()).toString();
        if (replaced == null ? moveToFree(staged, entry.path(), entry.isFolder()) : replace(replaced, staged, entry)) {
            return Outcome.DONE;
        }
        return dav.stat(staged).isEmpty() ? Outcome.ASSUMED : Outcome.STOPPED;
    }

    /** Some servers delete the target of a MOVE before they look for its source, so that is looked at first. */
    private boolean replace(SiteEntry replaced, String staged, Entry entry) {
        return dav.stat(staged)
                        .filter(found -> !found.isFolder() && found.size() == entry.size())
                        .isPresent()
                && dav.stat(replaced.location())
                        .filter(found -> found.isStill(replaced))
                        .filter(found ->
                                guarded(() -> dav.move(staged, replaced.location(), false, true), replaced, found))
                        .isPresent();
    }

    @Override
    public void write(RemotePath path, GeneratedFile document) {
        RemotePath draft = home.child("draft");
        makeFolder(home);
        makeFolder(path.parent());
        RequestBody body = new RequestBody(
                GeneratedFile.MEDIA_TYPE,
                document.size(),
                out -> document.open().transferTo(out));
        dav.change(dav.request("PUT", draft.toString(), false).body(body), path.toString());
        dav.change(dav.move(draft.toString(), path.toString(), false, true), path.toString());
    }

    /** Forgets the known folders, as the next batch of steps may find them gone. */
    @Override
    public void settle() {
        folders.clear();
    }

    boolean moveToFree(String from, RemotePath to, boolean folder) {
        if (!makeFolder(to.parent())) {
            return false;
        }
        HttpCall move = dav.move(from, to.toString(), folder, false);
        return falseIfGone(
                from,
                () -> dav.change(
                                move,
                                to.toString(),
                                DavRequests.PRECONDITION_FAILED,
                                DavRequests.NO_PARENT,
                                DavRequests.NOT_FOUND)
                        == 0);
    }

    /** Some servers answer 403 for a source that is not there. */
    private boolean falseIfGone(String source, BooleanSupplier change) {
        try {
            return change.getAsBoolean();
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.FORBIDDEN && dav.stat(source).isEmpty()) {
                return false;
            }
            throw e;
        }
    }

    /** Sends a request that destroys {@code seen}, on the condition that it still has the ETag of {@code found}. */
    private boolean guarded(Supplier<HttpCall> request, SiteEntry seen, DavResource found) {
        String subject = seen.path().toString();
        if (!refusesConditions && !found.isFolder() && found.etag().matches("\"[!-~ ]*\"")) {
            HttpCall conditional =
                    request.get().header("If", "<" + dav.url(seen.location(), false) + "> ([" + found.etag() + "])");
            int status = dav.change(conditional, subject, DavRequests.PRECONDITION_FAILED, DavRequests.NOT_FOUND, 400);
            if (status == 0
                    || status == DavRequests.NOT_FOUND
                    || dav.stat(seen.location()).filter(found::equals).isEmpty()) {
                return status == 0;
            }
            // The ETag did match, so this server accepts only lock tokens in the If header.
            refusesConditions = true;
        }
        return dav.change(request.get(), subject, DavRequests.NOT_FOUND) == 0;
    }
}
