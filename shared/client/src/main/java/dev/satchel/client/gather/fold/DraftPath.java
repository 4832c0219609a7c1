package dev.satchel.client.gather.fold;

import dev.satchel.protocol.RemotePath;
import org.jspecify.annotations.Nullable;

/**
 * A path as a {@link TransactionDraft} sees it.
 *
 * @param node null if the draft has not been there
 * @param origin what the path was called before the transaction; null if nothing from before can be there
 */
record DraftPath(@Nullable DraftNode node, @Nullable RemotePath origin) {
    DraftPath child(String name) {
        DraftNode child = node == null ? null : node.child(name);
        if (child != null && child.taken != null) {
            return new DraftPath(child, child.taken.origin());
        }
        boolean vacated = node != null && node.vacated(name) != null;
        return new DraftPath(child, origin == null || vacated ? null : origin.child(name));
    }
}
