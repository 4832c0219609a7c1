package dev.satchel.server.tree;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.Tables;
import dev.satchel.server.catalog.TouchTable;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Walks a revision beside the one before it, in path order, and enters only what the revision touched. */
final class Comparison {
    private final Tables tables;
    private final Tree older;
    private final Tree newer;
    private final @Nullable RemotePath after;
    private final Predicate<Difference> visitor;

    /** The walk begins after the path {@code after}, and ends when the visitor answers false. */
    Comparison(Tables tables, Tree older, Tree newer, @Nullable RemotePath after, Predicate<Difference> visitor) {
        this.tables = tables;
        this.older = older;
        this.newer = newer;
        this.after = after;
        this.visitor = visitor;
    }

    void run() {
        compare(
                RemotePath.ROOT,
                older.require(RemotePath.ROOT).node(),
                newer.require(RemotePath.ROOT).node());
    }

    private boolean compare(RemotePath path, @Nullable Node was, @Nullable Node is) {
        if (after == null || path.compareTo(after) > 0) {
            Entry before = was == null ? null : was.entry(path);
            Entry now = is == null ? null : is.entry(path);
            if (!Objects.equals(before, now) && !visitor.test(new Difference(path, before, now))) {
                return false;
            }
        }
        long oldFolder = was == null ? 0 : was.folder();
        long newFolder = is == null ? 0 : is.folder();
        if (oldFolder != newFolder) {
            return merge(path, oldFolder, newFolder, null);
        }
        return newFolder == 0
                || tables.touches()
                        .span(newFolder, newer.revision())
                        .map(span -> merge(path, oldFolder, newFolder, span))
                        .orElse(true);
    }

    private boolean merge(RemotePath path, long oldFolder, long newFolder, TouchTable.@Nullable Span span) {
        String from = after == null ? "" : Tree.firstName(path, after);
        if (span != null && span.lowest().compareTo(from) > 0) {
            from = span.lowest();
        }
        Iterator<Node> olds = children(oldFolder, older, from);
        Iterator<Node> news = children(newFolder, newer, from);
        Node was = next(olds);
        Node is = next(news);
        while (was != null || is != null) {
            int order = was == null ? 1 : is == null ? -1 : was.name().compareTo(is.name());
            String name = requireNonNull(order <= 0 ? was : is).name();
            if (span != null && name.compareTo(span.highest()) > 0) {
                break;
            }
            if (!compare(path.child(name), order <= 0 ? was : null, order >= 0 ? is : null)) {
                return false;
            }
            was = order <= 0 ? next(olds) : was;
            is = order >= 0 ? next(news) : is;
        }
        return true;
    }

    private Iterator<Node> children(long folder, Tree tree, String from) {
        return folder == 0
                ? Collections.emptyIterator()
                : tables.nodes().children(folder, tree.revision(), from).iterator();
    }

    private static @Nullable Node next(Iterator<Node> nodes) {
        return nodes.hasNext() ? nodes.next() : null;
    }
}
