package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.conflict.ConflictRules;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.tree.NodePath;
import dev.satchel.server.tree.RevisionTree;

/**
 * The first phase of a transaction: takes out what is deleted or moved. Paths are looked up in the revision before,
 * which does not change, so their order does not matter. What conflicts is taken out too, so that it does not cause a
 * second conflict.
 */
record RemovalPhase(RevisionTree before, RevisionDraft draft, CommitConflicts conflicts) {

    void apply(ChangeSpool changes) {
        changes.forEach(change -> change.takesOut().ifPresent(from -> takeOut(change, from)));
        // Only now is it known what stays behind in a deleted folder.
        changes.forEach(change -> {
            if (!change.leavesEntry()) {
                NodePath gone = before.find(change.path());
                if (gone != null && gone.node().isFolder()) {
                    empty(gone, change.recursive());
                }
            }
        });
    }

    private void takeOut(Change<StoredFile> change, RemotePath path) {
        if (path.isRoot()) {
            throw ProblemCode.INVALID_PATH.exception("The top folder cannot be moved or deleted. Name what is in it.");
        }
        NodePath found = before.find(path);
        Entry entry = found == null ? null : found.entry();
        ConflictRules.atSource(ChangeApplier.against(change, entry), entry).ifPresent(conflicts::add);
        if (found != null) {
            if (draft.get(found.node().key()) == null) {
                throw ProblemCode.INVALID_REQUEST.exception(
                        "The transaction moves or deletes '%s' twice. Fold its changes first.", path);
            }
            draft.remove(found);
        }
    }

    private void empty(NodePath folder, boolean recursive) {
        draft.forEachBelow(
                folder,
                recursive,
                recursive ? draft::remove : child -> conflicts.add(ConflictRules.gained(child.entry())));
    }
}
