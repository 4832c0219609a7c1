package dev.satchel.server.catalog;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Revision;
import org.jspecify.annotations.Nullable;

/**
 * The state of a catalog as a whole.
 *
 * @param oldest the oldest revision that is kept
 * @param folders the highest id that a folder has been given
 * @param longestPath no path has more bytes than this
 */
public record CatalogState(String id, Revision head, Revision oldest, long folders, int longestPath) {
    /** The revision asked for, or the newest; refused if it cannot be read. */
    public Revision readable(@Nullable Revision wanted) {
        if (wanted == null) {
            return head;
        }
        if (wanted.compareTo(head) > 0) {
            throw ProblemCode.NO_SUCH_REVISION.exception(
                    "There is no revision %s yet. The newest is %s.", wanted, head);
        }
        if (wanted.compareTo(oldest) < 0) {
            throw ProblemCode.NO_SUCH_REVISION.exception(
                    "Revision %s is no longer kept. The oldest is %s.", wanted, oldest);
        }
        return wanted;
    }
}
