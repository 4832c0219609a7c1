package dev.satchel.server.tree;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.NodeTable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One revision, inside one transaction. It keeps the folders that lead to the last path, so paths in order are cheap to
 * find.
 */
public final class RevisionTree {
    private final NodeTable nodes;
    private final Revision revision;
    private final FolderPaths folders;
    private final Map<NodeKey, NodeRow> hints;
    private NodePath last;

    public RevisionTree(NodeTable nodes, Revision revision) {
        this(nodes, revision, Map.of());
    }

    private RevisionTree(NodeTable nodes, Revision revision, Map<NodeKey, NodeRow> hints) {
        this.nodes = nodes;
        this.revision = revision;
        this.folders = new FolderPaths(nodes, revision);
        this.hints = hints;
        NodeRow root = nodeAt(NodeKey.ROOT);
        if (root == null) {
            throw ProblemCode.NO_SUCH_REVISION.exception("Revision %s is no longer kept.", revision);
        }
        this.last = new NodePath(RemotePath.ROOT, root, null);
    }

    /**
     * Another revision, which reuses those folders above the last path that it shares. Do not call it while a commit is
     * writing.
     */
    RevisionTree at(Revision other) {
        Map<NodeKey, NodeRow> ancestors = new HashMap<>();
        for (NodePath step = last; step != null; step = step.up()) {
            ancestors.put(step.node().key(), step.node());
        }
        return new RevisionTree(nodes, other, ancestors);
    }

    public Revision revision() {
        return revision;
    }

    public @Nullable NodePath find(RemotePath path) {
        NodePath nearest = nearest(path);
        return nearest.path().equals(path) ? nearest : null;
    }

    public NodePath require(RemotePath path) {
        NodePath nodePath = find(path);
        if (nodePath == null) {
            throw ProblemCode.NOT_FOUND.exception(
                    "There is nothing at '%s' in revision %s. Check the path.", path, revision);
        }
        return nodePath;
    }

    /** The path, or as much of its beginning as exists. */
    public NodePath nearest(RemotePath path) {
        NodePath nodePath = last.towards(path);
        while (nodePath.node().isFolder() && !nodePath.path().equals(path)) {
            NodeRow child = nodeAt(nodePath.keyOf(path));
            if (child == null) {
                break;
            }
            nodePath = nodePath.down(child);
        }
        last = nodePath;
        return nodePath;
    }

    /**
     * Shows what is in a folder in path order, until the visitor answers false.
     *
     * @param after if it is in the folder, what is up to it in path order is passed over
     * @return false if the visitor stopped the walk
     */
    public boolean walk(NodePath folder, boolean recursive, RemotePath after, Predicate<NodePath> visitor) {
        return DepthFirstWalk.below(
                folder,
                (nodePath, previous) -> nodePath.node().isFolder()
                                && (recursive || nodePath.path().equals(folder.path()))
                        ? nodePath.down(nodes.children(
                                nodePath.node().folder(),
                                revision,
                                previous == null ? firstName(nodePath.path(), after) : previous.nextName()))
                        : Collections.emptyIterator(),
                child -> child.path().compareTo(after) <= 0 || visitor.test(child));
    }

    /** Empty if the folder is not in this revision. */
    public Optional<RemotePath> pathOf(long folder) {
        return folders.of(folder);
    }

    /** The name in {@code folder} at which a walk goes on. */
    static String firstName(RemotePath folder, RemotePath after) {
        return folder.contains(after) && !folder.equals(after) ? NodePath.nameBelow(folder, after) : "";
    }

    private @Nullable NodeRow nodeAt(NodeKey key) {
        NodeRow hint = hints.get(key);
        return hint != null && hint.born() <= revision.number() && revision.number() < hint.died()
                ? hint
                : nodes.at(key, revision);
    }
}
