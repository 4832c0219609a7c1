package dev.satchel.server.tree;

import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.WireApi;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills one page, which is full at a number of items or at a few megabytes, whichever comes first. */
final class PageBuilder<T> {
    private static final int MAX_BYTES = 4 << 20;

    private final List<T> items = new ArrayList<>();
    private final int limit;
    private long bytes;
    private @Nullable Object last;
    private boolean more;

    PageBuilder(int limit) {
        this.limit = Math.max(1, Math.min(limit, WireApi.MAX_ITEMS));
    }

    int limit() {
        return limit;
    }

    /**
     * Adds an item, unless the page is full.
     *
     * @param position whose text says where the next page begins, if this item is the last
     */
    boolean offer(T item, long weight, Object position) {
        more = items.size() == limit || bytes >= MAX_BYTES;
        if (!more) {
            items.add(item);
            bytes += weight;
            last = position;
        }
        return !more;
    }

    ResultPage<T> build(Revision revision) {
        return new ResultPage<>(revision, items, more ? String.valueOf(last) : null);
    }
}
