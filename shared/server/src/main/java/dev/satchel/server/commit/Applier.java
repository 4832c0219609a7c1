package dev.satchel.server.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.conflict.ConflictRules;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.Place;
import dev.satchel.server.catalog.Repository;
import dev.satchel.server.catalog.Tables;
import dev.satchel.server.tree.Trail;
import dev.satchel.server.tree.Tree;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies a transaction's changes to a draft, in the two phases that {@link Change} lays down. */
final class Applier {
    private final Tables tables;
    private final Repository repository;
    private final Draft draft;
    private final ServerLimits limits;
    private final Tree before;
    private final Conflicts conflicts = new Conflicts();
    private Trail last;
    private Tree restoredFrom;

    Applier(Tables tables, Repository repository, Draft draft, ServerLimits limits) {
        this.tables = tables;
        this.repository = repository;
        this.draft = draft;
        this.limits = limits;
        this.before = new Tree(tables.nodes(), repository.head());
        this.last = before.require(RemotePath.ROOT);
        this.restoredFrom = before;
    }

    /** @throws ConflictException with all the conflicts; the draft must then be rolled back */
    void apply(ChangeSpool changes) {
        if (changes.takesOut()) {
            new Removal(before, draft, conflicts).apply(changes);
        }
        changes.forEach(change -> {
            if (!(change instanceof Change.Delete)) {
                write(change);
            }
        });
        conflicts.throwIfAny();
    }

    /** The change, with {@link Committer#ANY_VERSION} taken as the version that is there. */
    static Change<StoredFile> against(Change<StoredFile> change, @Nullable Entry found) {
        return Committer.ANY_VERSION.equals(change.expected())
                ? change.with(change.path(), found == null ? null : found.version())
                : change;
    }

    private void write(Change<StoredFile> change) {
        RemotePath path = change.path();
        Trail folder = path.isRoot() ? null : reachParent(change);
        if (folder != null && !folder.node().isFolder()) {
            conflicts.add(ConflictRules.parentIsFile(change, folder.entry()));
            return;
        }
        Place place = folder == null ? Place.ROOT : new Place(folder.node().folder(), path.name());
        Node found = draft.get(place);
        Node wanted = wanted(change, place, found);
        Entry theirs = found == null ? null : found.entry(path);
        StoredContent content = wanted == null ? null : wanted.content();
        Optional<Conflict> conflict =
                ConflictRules.atTarget(against(change, theirs), theirs, content == null ? null : content.sha256());
        conflict.ifPresent(conflicts::add);
        if (conflict.isEmpty() && wanted != null && !isSame(found, wanted)) {
            limits.checkMetadata(path, wanted.metadata());
            last = new Trail(path, wanted, folder);
            draft.put(last, found);
        }
    }

    /** The parent folder, made if need be; or the file that is in its way. */
    private Trail reachParent(Change<StoredFile> change) {
        RemotePath parent = change.path().parent();
        while (!last.path().contains(parent)) {
            draft.leave(last.node());
            last = requireNonNull(last.up());
        }
        while (last.node().isFolder() && !last.path().equals(parent)) {
            Place place = last.placeOf(parent);
            Node found = draft.get(place);
            last = last.down(found == null ? draft.newFolder(place, Metadata.NONE) : found);
            if (found == null) {
                draft.put(last, null);
            }
        }
        return last;
    }

    /** What the change would leave at its place; null if there is nothing for it to work on. */
    private @Nullable Node wanted(Change<StoredFile> change, Place place, @Nullable Node found) {
        if (change instanceof Change.Move<StoredFile> move) {
            return moved(move, place);
        }
        if (change instanceof Change.Restore<StoredFile> restore) {
            Node old = restored(restore);
            return old.reborn(place, draft.revision(), old.metadata().patched(restore.metadata()));
        }
        Metadata metadata = (found == null ? Metadata.NONE : found.metadata()).patched(change.metadata());
        if (change instanceof Change.Write<StoredFile> write) {
            return Node.file(place, draft.revision(), write.content(), metadata);
        }
        if (found != null) {
            return found.reborn(place, draft.revision(), metadata);
        }
        return change instanceof Change.MakeFolder ? draft.newFolder(place, metadata) : null;
    }

    private @Nullable Node moved(Change.Move<StoredFile> move, Place place) {
        Trail source = before.find(move.from());
        if (source == null) {
            return null;
        }
        Node node = source.node();
        int growth = bytesOf(move.path()) - bytesOf(move.from());
        if (node.isFolder() && growth > 0) {
            if (repository.longestPath() + growth <= limits.pathBytes()) {
                draft.notePath(repository.longestPath() + growth);
            } else {
                checkPathsBelow(node, move.path());
            }
        }
        return node.reborn(place, draft.revision(), node.metadata());
    }

    /** The one case in which moving a folder reads what is in it: a path there may have become too long. */
    private void checkPathsBelow(Node folder, RemotePath path) {
        draft.forEachBelow(new Trail(path, folder, null), true, below -> {
            limits.checkPath(below.path());
            draft.notePath(bytesOf(below.path()));
        });
    }

    private Node restored(Change.Restore<StoredFile> restore) {
        if (!restoredFrom.revision().equals(restore.revision())) {
            restoredFrom = new Tree(tables.nodes(), repository.readable(restore.revision()));
        }
        Node old = restoredFrom.require(restore.from()).node();
        if (old.isFolder()) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%s' was a folder in revision %s. Restore the files in it.", restore.from(), restore.revision());
        }
        return old;
    }

    private boolean isSame(@Nullable Node found, Node wanted) {
        return found != null
                && found.reborn(found.place(), draft.revision(), found.metadata())
                        .equals(wanted);
    }

    private static int bytesOf(RemotePath path) {
        return path.toString().getBytes(UTF_8).length;
    }
}
