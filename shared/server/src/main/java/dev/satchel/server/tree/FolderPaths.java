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

/** Finds folders of one revision by their ids. It remembers their places, so folders that share a long way are cheap. */
final class FolderPaths {
    private static final int MOST_REMEMBERED = 20_000;
    private static final int MOST_DEPTH = Limits.PATH_BYTES / 2;

    private final NodeTable nodes;
    private final Revision revision;
    private final Map<Long, Optional<NodeKey>> places = new HashMap<>();

    FolderPaths(NodeTable nodes, Revision revision) {
        this.nodes = nodes;
        this.revision = revision;
    }

    /** Empty if the folder is not in this revision. */
    Optional<RemotePath> of(long folder) {
        if (places.size() > MOST_REMEMBERED) {
            places.clear();
        }
        Deque<String> names = new ArrayDeque<>();
        for (long id = folder; id != NodeRow.ROOT_FOLDER; ) {
            Optional<NodeKey> place = places.computeIfAbsent(id, this::placeOf);
            if (place.isEmpty() || names.size() == MOST_DEPTH) {
                return Optional.empty();
            }
            names.push(place.get().name());
            id = place.get().parent();
        }
        return Optional.of(RemotePath.of(String.join("/", names)));
    }

    private Optional<NodeKey> placeOf(long folder) {
        return nodes.placeOf(folder, revision).filter(place -> {
            NodeRow there = nodes.at(place, revision);
            return there != null && there.folder() == folder;
        });
    }
}
