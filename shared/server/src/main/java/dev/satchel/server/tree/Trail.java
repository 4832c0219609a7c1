package dev.satchel.server.tree;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.Place;
import java.util.Iterator;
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

    public Iterator<Trail> down(Iterable<Node> children) {
        Iterator<Node> nodes = children.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return nodes.hasNext();
            }

            @Override
            public Trail next() {
                return down(nodes.next());
            }
        };
    }

    /** The first name that could follow this one in its folder. */
    public String nextName() {
        return node.name() + '\0';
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
        return new Place(node.folder(), nameBelow(path, below));
    }

    /** The name in {@code folder} through which {@code below} is reached. */
    static String nameBelow(RemotePath folder, RemotePath below) {
        String text = below.toString();
        int start = folder.isRoot() ? 0 : folder.toString().length() + 1;
        int slash = text.indexOf('/', start);
        return text.substring(start, slash < 0 ? text.length() : slash);
    }

    public Entry entry() {
        return node.entry(path);
    }

    public StoredEntry stored() {
        return node.stored(path);
    }
}
