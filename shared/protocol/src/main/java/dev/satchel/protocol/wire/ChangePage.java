package dev.satchel.protocol.wire;

import dev.satchel.protocol.Change;
import java.util.List;

/**
 * A run of a transaction's changes. The whole list is in the order of {@link Change#path}, a move before the other
 * change to its path. Pages may come in any order, again, and cut differently.
 *
 * @param list an {@linkplain WireApi#isId id} for this content of the list. A list that has been edited, as after a
 *     conflict, takes a new one, so that a late page of the old list can never be mixed in.
 * @param first the position in the list of this page's first change, from 0
 */
public record ChangePage(String list, int first, List<Change<StoredFile>> changes) {
    public static final JsonCodec<ChangePage> CODEC = new JsonCodec<>(
            (page, json) -> json.text("list", page.list)
                    .number("first", page.first)
                    .objects("changes", page.changes, ValueCodecs.CHANGE),
            json -> new ChangePage(
                    json.text("list"), json.count("first", 0), json.objects("changes", ValueCodecs.CHANGE)));

    /** The position after this page's last change. */
    public long end() {
        return (long) first + changes.size();
    }
}
