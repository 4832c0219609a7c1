package dev.satchel.server.tree;

import dev.satchel.protocol.Limits;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.NodeTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the paths of one revision's folders by their ids. It caches their keys, so folders with common ancestors are
 * cheap.
 */
final class FolderPaths {
    private static final int MAX_REMEMBERED = 20_000;
    private static final int MAX_DEPTH = Limits.PATH_BYTES / 2;

    private final NodeTable nodes;
    private final Revision revision;
    private final Map<Long, Optional<NodeKey>> keys = new HashMap<>();

    FolderPaths(NodeTable nodes, Revision revision) {
        this.nodes = nodes;
        this.revision = revision;
    }

    /** Empty if the folder is not in this revision. */
    Optional<RemotePath> of(long folder) {
        if (keys.size() > MAX_REMEMBERED) {
            keys.clear();
        }
        Deque<String> names = new ArrayDeque<>();
        for (long id = folder; id != NodeRow.ROOT_FOLDER; ) {
            Optional<NodeKey> key = keys.computeIfAbsent(id, this::keyOf);
            if (key.isEmpty() || names.size() == MAX_DEPTH) {
                return Optional.empty();
            }
            names.push(key.get().name());
            id = key.get().parent();
        }
        return Optional.of(RemotePath.of(String.join("/", names)));
    }

    private Optional<NodeKey> keyOf(long folder) {
        return nodes.keyOf(folder, revision).filter(key -> {
            NodeRow there = nodes.at(key, revision);
            return there != null && there.folder() == folder;
        });
    }
}
