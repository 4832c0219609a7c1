package dev.satchel.server.tree;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.Place;
import org.jspecify.annotations.Nullable;

/**
 * A node, with the folders that lead to it.
 *
 * @param up null for the root
 */
public record Trail(RemotePath path, Node node, @Nullable Trail up) {
    public Trail down(Node child) {
        return new Trail(path.child(child.name()), child, this);
    }

    /** The nearest of this and the folders above it that is {@code other} or holds it. */
    public Trail towards(RemotePath other) {
        Trail trail = this;
        while (!trail.path.contains(other)) {
            trail = requireNonNull(trail.up);
        }
        return trail;
    }

    /** The place in this folder through which {@code below} is reached. */
    public Place placeOf(RemotePath below) {
        String text = below.toString();
        int start = path.isRoot() ? 0 : path.toString().length() + 1;
        int slash = text.indexOf('/', start);
        return new Place(node.folder(), text.substring(start, slash < 0 ? text.length() : slash));
    }

    public Entry entry() {
        return node.entry(path);
    }

    public StoredEntry stored() {
        return node.stored(path);
    }
}
