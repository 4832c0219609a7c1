package dev.satchel.server.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.NodeTable;
import dev.satchel.server.catalog.Place;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One revision, inside one transaction. It remembers the way to the last path, so paths in order are cheap to find. */
public final class Tree {
    private final NodeTable nodes;
    private final Revision revision;
    private Trail last;

    public Tree(NodeTable nodes, Revision revision) {
        this.nodes = nodes;
        this.revision = revision;
        Node root = nodes.at(Place.ROOT, revision);
        if (root == null) {
            throw ProblemCode.NO_SUCH_REVISION.exception("Revision %s is no longer kept.", revision);
        }
        this.last = new Trail(RemotePath.ROOT, root, null);
    }

    public Revision revision() {
        return revision;
    }

    public @Nullable Trail find(RemotePath path) {
        Trail nearest = nearest(path);
        return nearest.path().equals(path) ? nearest : null;
    }

    public Trail require(RemotePath path) {
        Trail trail = find(path);
        if (trail == null) {
            throw ProblemCode.NOT_FOUND.exception(
                    "There is nothing at '%s' in revision %s. Check the path.", path, revision);
        }
        return trail;
    }

    /** The path, or as much of its beginning as exists. */
    public Trail nearest(RemotePath path) {
        Trail trail = last.towards(path);
        while (trail.node().isFolder() && !trail.path().equals(path)) {
            Node child = nodes.at(trail.placeOf(path), revision);
            if (child == null) {
                break;
            }
            trail = trail.down(child);
        }
        last = trail;
        return trail;
    }

    /**
     * Shows what is in a folder in path order, until the visitor answers false.
     *
     * @param after if it is in the folder, what is up to it in path order is passed over
     * @return false if the visitor stopped the walk
     */
    public boolean walk(Trail folder, boolean recursive, RemotePath after, Predicate<Trail> visitor) {
        for (Node node : nodes.children(folder.node().folder(), revision, firstName(folder.path(), after))) {
            Trail child = folder.down(node);
            if (child.path().compareTo(after) > 0 && !visitor.test(child)) {
                return false;
            }
            if (recursive && node.isFolder() && !walk(child, true, after, visitor)) {
                return false;
            }
        }
        return true;
    }

    /** Empty, or the path of another, if the folder is not in this revision. */
    public Optional<RemotePath> pathOf(long folder) {
        String path = "";
        for (long id = folder; id != Node.ROOT_FOLDER; ) {
            Optional<Place> place = nodes.placeOf(id, revision);
            if (place.isEmpty()
                    || path.getBytes(UTF_8).length + place.get().name().getBytes(UTF_8).length > Limits.PATH_BYTES) {
                return Optional.empty();
            }
            path = "/" + place.get().name() + path;
            id = place.get().parent();
        }
        return Optional.of(RemotePath.of(path));
    }

    /** The name in {@code folder} at which a walk goes on. */
    static String firstName(RemotePath folder, RemotePath after) {
        return folder.contains(after) && !folder.equals(after)
                ? after.relativeTo(folder).names().get(0)
                : "";
    }
}
