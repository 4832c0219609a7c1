package dev.satchel.client.remotes.plain;

import dev.satchel.client.remote.UploadContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The changes that are still to be made, once publishing has stopped part way. */
final class RemainingChanges {
    private static final String MOVE = "move ";

    private RemainingChanges() {}

    /** Identifies a change. It stays the same when other changes of the transaction are edited. */
    static String nameOf(Change<?> change) {
        return switch (change.kind()) {
            case MOVE -> MOVE + change.from();
            case DELETE -> "delete " + change.expected() + " " + change.path();
            case PUT, APPEND, RESTORE, MAKE_FOLDER, SET_METADATA -> "write " + change.path();
        };
    }

    static List<Change<UploadContent>> of(List<Change<UploadContent>> changes, List<ManifestLine> published) {
        Map<String, RemotePath> done = new HashMap<>();
        for (ManifestLine line : published) {
            if (line.change() != null) {
                done.put(line.change(), line.path());
            }
        }
        return done.isEmpty()
                ? changes
                : changes.stream()
                        .filter(change -> !done.containsKey(nameOf(change)))
                        .map(change -> change.leavesEntry() ? change : followed(change, done))
                        .toList();
    }

    /** A resolved conflict adds a delete under the file's original path, but its folder may have been moved by now. */
    private static Change<UploadContent> followed(Change<UploadContent> delete, Map<String, RemotePath> done) {
        for (RemotePath above = delete.path().parent(); !above.isRoot(); above = above.parent()) {
            RemotePath target = done.get(MOVE + above);
            if (target != null) {
                return delete.with(target.resolve(delete.path().relativeTo(above)), delete.expected());
            }
        }
        return delete;
    }
}
