package dev.satchel.desktop.window.session;

import dev.satchel.client.Item;
import java.util.List;

/**
 * What the window needs to know of a selection, from one pass over it, as it may be very long.
 *
 * @param stored how many the remote holds today
 * @param gathered how many have a change in the open transaction
 * @param unsent how many have new content in the open transaction
 */
public record SelectionSummary(int items, int folders, long bytes, int stored, int deleted, int gathered, int unsent) {
    static SelectionSummary of(List<Item> items) {
        int folders = 0;
        long bytes = 0;
        int stored = 0;
        int deleted = 0;
        int gathered = 0;
        int unsent = 0;
        for (Item item : items) {
            folders += item.isFolder() ? 1 : 0;
            bytes += item.size();
            stored += item.stored() != null ? 1 : 0;
            deleted += item.mark() == Item.Mark.DELETED ? 1 : 0;
            gathered += item.mark() != Item.Mark.NONE && !item.queued() ? 1 : 0;
            unsent += item.source() != null && !item.queued() ? 1 : 0;
        }
        return new SelectionSummary(items.size(), folders, bytes, stored, deleted, gathered, unsent);
    }
}
