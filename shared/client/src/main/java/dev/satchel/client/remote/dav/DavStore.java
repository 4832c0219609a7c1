package dev.satchel.client.remote.dav;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.RemoteStatus;
import dev.satchel.client.http.Reply;
import dev.satchel.client.http.Request;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.plain.Publisher;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.client.remote.plain.Store;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.client.remote.plain.Workers;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads a WebDAV collection. One that is not there yet is empty, if its parent is there. */
record DavStore(DavSite site, Dav dav) implements Store {
    private static final int PARTIAL = 206;

    @Override
    public RemoteStatus check() {
        Resource top = dav.stat("").orElseGet(this::parent);
        if (!top.isFolder()) {
            throw ProblemCode.INVALID_ADDRESS.exception("%s is a file. Give the address of a folder.", dav.base());
        }
        boolean chunks =
                site.uploads().flatMap(uploads -> dav.at(uploads).stat("")).isPresent();
        List<String> caveats =
                chunks ? List.of() : List.of("After a break, a file that was on its way is sent again from its start.");
        return new RemoteStatus(null, requireNonNullElse(dav.user(), ""), false, null, caveats);
    }

    @Override
    public Optional<Stored> stat(Stored folder, String name) {
        return dav.stat(folder.locationOf(name)).flatMap(found -> found.in(folder, name));
    }

    @Override
    public void list(Stored folder, Consumer<Stored> each) {
        List<Resource> children = dav.children(folder.location());
        if (children.isEmpty() && folder.path().isRoot()) {
            check();
        }
        children.forEach(child -> child.in(folder, child.name()).ifPresent(each));
    }

    @Override
    public InputStream read(Stored file, long offset) {
        Request request = dav.request("GET", file.location(), false);
        Reply reply = dav.send(offset == 0 ? request : request.header("Range", "bytes=" + offset + "-"));
        try {
            verify(reply, file, reply.status() == PARTIAL ? offset : 0);
            // A server that knows no ranges sends the same version from its start.
            reply.body().skipNBytes(reply.status() == PARTIAL ? 0 : offset);
            return reply.body();
        } catch (IOException e) {
            reply.close();
            throw file.changed().causedBy(e);
        } catch (RuntimeException e) {
            reply.close();
            throw e;
        }
    }

    @Override
    public Stage stage(Delivery delivery, Workers workers) {
        return new DavStage(this, delivery, workers);
    }

    @Override
    public Publisher publisher(Delivery delivery, Workers workers) {
        return new DavPublisher(dav, delivery.id());
    }

    @Override
    public String author() {
        return requireNonNullElse(dav.user(), Store.super.author());
    }

    SatchelException nowhere() {
        return ProblemCode.NOT_FOUND.exception(
                "There is no folder at %s, nor one to make it in. Check the address.", dav.base());
    }

    private Resource parent() {
        int slash = dav.base().lastIndexOf('/');
        if (slash <= dav.base().indexOf("//") + 1) {
            throw nowhere();
        }
        return dav.at(dav.base().substring(0, slash)).stat("").orElseThrow(this::nowhere);
    }

    private static void verify(Reply reply, Stored file, long start) {
        if (reply.status() == Dav.NOT_FOUND || reply.status() == 416) {
            throw file.changed();
        }
        if (!reply.isSuccess()) {
            throw Dav.failure(reply, file.location());
        }
        Optional<String> etag = reply.header("ETag").map(Resource::strong);
        boolean otherLength = reply.length() >= 0 && reply.length() != file.size() - start;
        boolean listedWithEtag = file.tag().startsWith("\"");
        if (etag.isEmpty() && reply.mediaType().equals("text/html") && (otherLength || listedWithEtag)) {
            throw reply.impostor();
        }
        if (otherLength || (listedWithEtag && etag.isPresent() && !etag.get().equals(file.tag()))) {
            throw file.changed();
        }
    }
}
