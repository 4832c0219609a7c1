package dev.satchel.server.tree;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.SearchTable;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One search. The index lists every kept version, so each hit is checked against the tree. */
final class TreeSearch {
    private static final Pattern POSITION = Pattern.compile("(\\d{1,18})\\.(\\d{1,9})\\.(\\d{1,9})");

    private final CatalogTables tables;
    private final RevisionTree tree;
    private final String text;

    TreeSearch(CatalogTables tables, RevisionTree tree, String text) {
        if (text.isEmpty()) {
            throw ProblemCode.INVALID_REQUEST.exception("There is nothing to search for. Give some text.");
        }
        this.tables = tables;
        this.tree = tree;
        this.text = SearchBlock.fold(text);
    }

    /** Shows each hit with the position from which a later search can go on, until the visitor answers false. */
    void run(@Nullable String after, BiPredicate<StoredEntry, String> visitor) {
        Matcher position = POSITION.matcher(requireNonNullElse(after, "0.0.0"));
        if (!position.matches()) {
            throw ProblemCode.INVALID_REQUEST.exception("'after' must be the 'next' of an earlier page.");
        }
        long revision = Long.parseLong(position.group(1));
        int part = Integer.parseInt(position.group(2));
        for (SearchTable.Block block : tables.search().from(revision, part)) {
            int first = block.revision() == revision && block.part() == part ? Integer.parseInt(position.group(3)) : 0;
            if (block.revision() > tree.revision().number()
                    || (SearchBlock.mayHold(block.signature(), text) && !search(block, first, visitor))) {
                return;
            }
        }
    }

    private boolean search(SearchTable.Block block, int first, BiPredicate<StoredEntry, String> visitor) {
        List<SearchBlock.Item> items =
                tables.search().entries(block).map(SearchBlock::items).orElse(List.of());
        for (int i = first; i < items.size(); i++) {
            StoredEntry hit =
                    items.get(i).text().contains(text) ? find(items.get(i).key(), block.revision()) : null;
            if (hit != null && !visitor.test(hit, block.revision() + "." + block.part() + "." + (i + 1))) {
                return false;
            }
        }
        return true;
    }

    private @Nullable StoredEntry find(NodeKey key, long born) {
        NodeRow node = tables.nodes().at(key, tree.revision());
        return node == null || node.born() != born
                ? null
                : tree.pathOf(key.parent())
                        .map(folder -> node.stored(folder.child(node.name())))
                        .orElse(null);
    }
}
