package dev.satchel.server.tree;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A node, with the folders that lead to it.
 *
 * @param up null for the root
 */
public record NodePath(
        RemotePath path, NodeRow node, @Nullable NodePath up) {
    public NodePath down(NodeRow child) {
        return new NodePath(path.child(child.name()), child, this);
    }

    public Iterator<NodePath> down(Iterable<NodeRow> children) {
        Iterator<NodeRow> nodes = children.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return nodes.hasNext();
            }

            @Override
            public NodePath next() {
                return down(nodes.next());
            }
        };
    }

    /** The first name that could follow this one in its folder. */
    public String nextName() {
        return node.name() + '\0';
    }

    /** The nearest of this and the folders above it that is {@code other} or holds it. */
    public NodePath towards(RemotePath other) {
        NodePath nodePath = this;
        while (!nodePath.path.contains(other)) {
            nodePath = requireNonNull(nodePath.up);
        }
        return nodePath;
    }

    /** The key of the entry in this folder through which {@code below} is reached. */
    public NodeKey keyOf(RemotePath below) {
        return new NodeKey(node.folder(), nameBelow(path, below));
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
