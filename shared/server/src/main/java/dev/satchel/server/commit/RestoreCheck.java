package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.FileDigestTable.Verdict;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.tree.RevisionTree;
import java.util.List;
import java.util.Optional;

/** Refuses to restore a version that is known to be damaged, which would hide a sound one behind it. */
record RestoreCheck(Catalog catalog, ContentReader contentReader) {

    void check(List<Change<StoredFile>> changes) {
        if (changes.stream().noneMatch(change -> change.kind() == Change.Kind.RESTORE)
                || catalog.read(tables -> tables.damage().digests(1).isEmpty()
                        && !tables.fileDigests().hasFalse())) {
            return;
        }
        for (Change<StoredFile> change : changes) {
            if (change.kind() == Change.Kind.RESTORE
                    && sourceOf((Change.Restore<StoredFile>) change)
                            .filter(this::isDamaged)
                            .isPresent()) {
                throw ProblemCode.NOT_FOUND.exception(
                        "The server's copy of '%s' in revision %s is damaged. Send the file again if you have it, or restore another version.",
                        change.from(), change.revision());
            }
        }
    }

    private Optional<StoredContent> sourceOf(Change.Restore<StoredFile> restore) {
        return catalog.read(tables ->
                        Optional.ofNullable(new RevisionTree(tables.nodes(), restore.revision()).find(restore.from())))
                .map(nodePath -> nodePath.node().content());
    }

    private boolean isDamaged(StoredContent content) {
        return !contentReader.lostIn(content.root()).isEmpty() || contentReader.verdictOn(content) == Verdict.FALSE;
    }
}
