package dev.satchel.server.tree;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.TouchTable;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Compares a revision with the one before it, in path order, and enters only what the revision touched. The walk begins
 * after the path {@code after}, and ends when the visitor answers false.
 */
record RevisionComparison(
        CatalogTables tables,
        RevisionTree older,
        RevisionTree newer,
        @Nullable RemotePath after,
        Predicate<Difference> visitor) {

    /** What the two revisions hold at one path. */
    private record Pair(
            RemotePath path,
            @Nullable NodeRow was,
            @Nullable NodeRow is) {}

    void run() {
        Pair root = new Pair(
                RemotePath.ROOT,
                older.require(RemotePath.ROOT).node(),
                newer.require(RemotePath.ROOT).node());
        if (show(root)) {
            DepthFirstWalk.below(root, this::inside, this::show);
        }
    }

    private boolean show(Pair pair) {
        RemotePath path = pair.path();
        if (after != null && path.compareTo(after) <= 0) {
            return true;
        }
        Entry before = pair.was() == null ? null : pair.was().entry(path);
        Entry now = pair.is() == null ? null : pair.is().entry(path);
        return Objects.equals(before, now) || visitor.test(new Difference(path, before, now));
    }

    private Iterator<Pair> inside(Pair pair, @Nullable Pair last) {
        long oldFolder = pair.was() == null ? 0 : pair.was().folder();
        long newFolder = pair.is() == null ? 0 : pair.is().folder();
        TouchTable.Span span = null;
        if (oldFolder == newFolder) {
            span = newFolder == 0
                    ? null
                    : tables.touches().span(newFolder, newer.revision()).orElse(null);
            if (span == null) {
                return Collections.emptyIterator();
            }
        }
        String from = last != null
                ? last.path().name() + '\0'
                : after == null ? "" : RevisionTree.firstName(pair.path(), after);
        if (span != null && span.lowest().compareTo(from) > 0) {
            from = span.lowest();
        }
        return new MergedChildren(
                pair.path(),
                children(oldFolder, older, from),
                children(newFolder, newer, from),
                span == null ? null : span.highest());
    }

    private Iterator<NodeRow> children(long folder, RevisionTree tree, String from) {
        return folder == 0
                ? Collections.emptyIterator()
                : tables.nodes().children(folder, tree.revision(), from).iterator();
    }

    /** Pairs two listings by name, up to the name {@code highest} if there is one. */
    private static final class MergedChildren implements Iterator<Pair> {
        private final RemotePath folder;
        private final Iterator<NodeRow> olds;
        private final Iterator<NodeRow> news;
        private final @Nullable String highest;
        private @Nullable NodeRow was;
        private @Nullable NodeRow is;

        MergedChildren(RemotePath folder, Iterator<NodeRow> olds, Iterator<NodeRow> news, @Nullable String highest) {
            this.folder = folder;
            this.olds = olds;
            this.news = news;
            this.highest = highest;
            this.was = take(olds);
            this.is = take(news);
        }

        @Override
        public boolean hasNext() {
            return was != null || is != null;
        }

        @Override
        public Pair next() {
            int order = was == null ? 1 : is == null ? -1 : was.name().compareTo(is.name());
            String name = requireNonNull(order <= 0 ? was : is).name();
            Pair pair = new Pair(folder.child(name), order <= 0 ? was : null, order >= 0 ? is : null);
            was = order <= 0 ? take(olds) : was;
            is = order >= 0 ? take(news) : is;
            return pair;
        }

        private @Nullable NodeRow take(Iterator<NodeRow> nodes) {
            NodeRow node = nodes.hasNext() ? nodes.next() : null;
            return node == null || highest == null || node.name().compareTo(highest) <= 0 ? node : null;
        }
    }
}
