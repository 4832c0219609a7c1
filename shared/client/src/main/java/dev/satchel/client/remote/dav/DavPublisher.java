package dev.satchel.client.remote.dav;

import dev.satchel.client.http.Body;
import dev.satchel.client.http.Request;
import dev.satchel.client.remote.plain.Document;
import dev.satchel.client.remote.plain.Publisher;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Outcome;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Publishes by MOVE. Servers may ignore a precondition, so what is to be lost is also looked at just before. */
final class DavPublisher implements Publisher {
    private final Dav dav;
    private final RemotePath home;
    private final Set<RemotePath> folders = ConcurrentHashMap.newKeySet();
    private volatile boolean refusesConditions;

    DavPublisher(Dav dav, RemotePath home) {
        this.dav = dav;
        this.home = home;
    }

    @Override
    public boolean remove(Stored seen) {
        Resource found = dav.stat(seen.location()).orElse(null);
        if (found == null) {
            return true;
        }
        if (!found.isStill(seen)
                || (seen.isFolder() && !dav.children(seen.location()).isEmpty())) {
            return false;
        }
        return guarded(() -> dav.request("DELETE", seen.location(), seen.isFolder()), seen, found);
    }

    @Override
    public boolean move(Stored seen, RemotePath to) {
        Resource found = dav.stat(seen.location()).orElse(null);
        if (found == null) {
            return dav.stat(to.toString())
                    .filter(there -> there.isFolder() == seen.isFolder())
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
            boolean made = makeFolder(path.parent())
                    && dav.stat(path.toString())
                            .map(Resource::isFolder)
                            .orElseGet(() -> dav.makeFolder(path.toString()));
            if (made) {
                folders.add(path);
            }
            return made;
        }
    }

    @Override
    public Outcome place(Entry entry, String key, @Nullable Stored replaced) {
        RemotePath staged = home.child(DavStage.TREE).resolve(entry.path());
        String target = replaced == null ? entry.path().toString() : replaced.location();
        boolean moved = replaced == null
                ? moveToFree(staged.toString(), entry.path(), entry.isFolder())
                : dav.stat(target)
                        .filter(found -> found.isStill(replaced))
                        .filter(found ->
                                guarded(() -> dav.move(staged.toString(), target, false, true), replaced, found))
                        .isPresent();
        // What has left its staged folder was published by an earlier attempt.
        return Outcome.of(moved
                || (dav.stat(staged.toString()).isEmpty()
                        && dav.stat(staged.parent().toString()).isPresent()
                        && dav.stat(target).isPresent()));
    }

    @Override
    public void write(RemotePath path, Document document) {
        RemotePath draft = home.child("draft");
        makeFolder(home);
        makeFolder(path.parent());
        Body body = new Body(
                Document.MEDIA_TYPE, document.size(), out -> document.open().transferTo(out));
        dav.change(dav.request("PUT", draft.toString(), false).body(body), path.toString());
        dav.change(dav.move(draft.toString(), path.toString(), false, true), path.toString());
    }

    /** The next wave may find folders gone. */
    @Override
    public void settle() {
        folders.clear();
    }

    private boolean moveToFree(String from, RemotePath to, boolean folder) {
        if (!makeFolder(to.parent())) {
            return false;
        }
        Request move = dav.move(from, to.toString(), folder, false);
        return falseIfGone(
                from,
                () -> dav.change(move, to.toString(), Dav.PRECONDITION_FAILED, Dav.NO_PARENT, Dav.NOT_FOUND) == 0);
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

    /** Sends a request that destroys {@code seen}, on the condition that it is still as it was just {@code found}. */
    private boolean guarded(Supplier<Request> request, Stored seen, Resource found) {
        String subject = seen.path().toString();
        if (!refusesConditions && !found.isFolder() && found.etag().matches("\"[!-~ ]*\"")) {
            Request conditional =
                    request.get().header("If", "<" + dav.url(seen.location(), false) + "> ([" + found.etag() + "])");
            int status = dav.change(conditional, subject, Dav.PRECONDITION_FAILED, Dav.NOT_FOUND, 400);
            if (status == 0
                    || status == Dav.NOT_FOUND
                    || dav.stat(seen.location()).filter(found::equals).isEmpty()) {
                return status == 0;
            }
            // The condition was true, so this server takes the header for lock tokens only.
            refusesConditions = true;
        }
        return dav.change(request.get(), subject, Dav.NOT_FOUND) == 0;
    }
}
