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
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.tree.NodePath;
import dev.satchel.server.tree.RevisionTree;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies a transaction's changes to a draft, in the two phases that {@link Change} lays down. */
final class ChangeApplier {
    private final CatalogTables tables;
    private final CatalogState repository;
    private final RevisionDraft draft;
    private final ServerLimits limits;
    private final RevisionTree before;
    private final CommitConflicts conflicts = new CommitConflicts();
    private NodePath last;
    private RevisionTree restoredFrom;

    ChangeApplier(CatalogTables tables, CatalogState repository, RevisionDraft draft, ServerLimits limits) {
        this.tables = tables;
        this.repository = repository;
        this.draft = draft;
        this.limits = limits;
        this.before = new RevisionTree(tables.nodes(), repository.head());
        this.last = before.require(RemotePath.ROOT);
        this.restoredFrom = before;
    }

    /** @throws ConflictException with all the conflicts; the draft must then be rolled back */
    void apply(ChangeSpool changes) {
        if (changes.takesOut()) {
            new RemovalPhase(before, draft, conflicts).apply(changes);
        }
        changes.forEach(change -> {
            if (change.leavesEntry()) {
                write(change);
            }
        });
        conflicts.throwIfAny();
    }

    /** The change, with {@link UploadCommitter#ANY_VERSION} taken as the version that is there. */
    static Change<StoredFile> against(Change<StoredFile> change, @Nullable Entry found) {
        return UploadCommitter.ANY_VERSION.equals(change.expected())
                ? change.with(change.path(), found == null ? null : found.version())
                : change;
    }

    private void write(Change<StoredFile> change) {
        RemotePath path = change.path();
        NodePath folder = path.isRoot() ? null : reachParent(change);
        if (folder != null && !folder.node().isFolder()) {
            conflicts.add(ConflictRules.parentIsFile(change, folder.entry()));
            return;
        }
        NodeKey place =
                folder == null ? NodeKey.ROOT : new NodeKey(folder.node().folder(), path.name());
        NodeRow found = draft.get(place);
        NodeRow wanted = wanted(change, place, found);
        Entry theirs = found == null ? null : found.entry(path);
        StoredContent content = wanted == null ? null : wanted.content();
        Optional<Conflict> conflict =
                ConflictRules.atTarget(against(change, theirs), theirs, content == null ? null : content.sha256());
        conflict.ifPresent(conflicts::add);
        if (conflict.isEmpty() && wanted != null && !isSame(found, wanted)) {
            limits.checkMetadata(path, wanted.metadata());
            last = new NodePath(path, wanted, folder);
            draft.put(last, found);
        }
    }

    /** The parent folder, made if need be; or the file that is in its way. */
    private NodePath reachParent(Change<StoredFile> change) {
        RemotePath parent = change.path().parent();
        while (!last.path().contains(parent)) {
            draft.leave(last.node());
            last = requireNonNull(last.up());
        }
        while (last.node().isFolder() && !last.path().equals(parent)) {
            NodeKey place = last.placeOf(parent);
            NodeRow found = draft.get(place);
            last = last.down(found == null ? draft.newFolder(place, Metadata.NONE) : found);
            if (found == null) {
                draft.put(last, null);
            }
        }
        return last;
    }

    /** What the change would leave at its place; null if there is nothing for it to work on. */
    private @Nullable NodeRow wanted(Change<StoredFile> change, NodeKey place, @Nullable NodeRow found) {
        return switch (change.kind()) {
            case MOVE -> moved(change.asMove().orElseThrow(), place);
            case RESTORE -> {
                NodeRow old = restored((Change.Restore<StoredFile>) change);
                yield old.reborn(place, draft.revision(), patched(old, change));
            }
            case PUT, APPEND ->
                NodeRow.file(place, draft.revision(), requireNonNull(change.content()), patched(found, change));
            case MAKE_FOLDER ->
                found == null
                        ? draft.newFolder(place, patched(null, change))
                        : found.reborn(place, draft.revision(), patched(found, change));
            case SET_METADATA -> found == null ? null : found.reborn(place, draft.revision(), patched(found, change));
            case DELETE -> null;
        };
    }

    private static Metadata patched(@Nullable NodeRow node, Change<?> change) {
        return (node == null ? Metadata.NONE : node.metadata()).patched(change.metadata());
    }

    private @Nullable NodeRow moved(Change.Move<StoredFile> move, NodeKey place) {
        NodePath source = before.find(move.from());
        if (source == null) {
            return null;
        }
        NodeRow node = source.node();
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
    private void checkPathsBelow(NodeRow folder, RemotePath path) {
        draft.forEachBelow(new NodePath(path, folder, null), true, below -> {
            limits.checkPath(below.path());
            draft.notePath(bytesOf(below.path()));
        });
    }

    private NodeRow restored(Change.Restore<StoredFile> restore) {
        if (!restoredFrom.revision().equals(restore.revision())) {
            restoredFrom = new RevisionTree(tables.nodes(), repository.readable(restore.revision()));
        }
        NodeRow old = restoredFrom.require(restore.from()).node();
        if (old.isFolder()) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%s' was a folder in revision %s. Restore the files in it.", restore.from(), restore.revision());
        }
        return old;
    }

    private boolean isSame(@Nullable NodeRow found, NodeRow wanted) {
        return found != null
                && found.reborn(found.place(), draft.revision(), found.metadata())
                        .equals(wanted);
    }

    private static int bytesOf(RemotePath path) {
        return path.toString().getBytes(UTF_8).length;
    }
}
