package dev.satchel.client.fold;

import dev.satchel.protocol.RemotePath;
import org.jspecify.annotations.Nullable;

/**
 * A path as a {@link Draft} sees it.
 *
 * @param node null if the draft has not been there
 * @param origin what the path was called before the transaction; null if nothing from before can be there
 */
record Place(@Nullable Node node, @Nullable RemotePath origin) {
    Place child(String name) {
        Node child = node == null ? null : node.child(name);
        if (child != null && child.taken != null) {
            return new Place(child, child.taken.origin());
        }
        boolean vacated = node != null && node.vacated(name) != null;
        return new Place(child, origin == null || vacated ? null : origin.child(name));
    }
}
