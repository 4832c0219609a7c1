package dev.satchel.server.tree;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.LogRequest;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.NodeRow;
import org.jspecify.annotations.Nullable;

/** Reads receipts, newest first: all of them, or those of the revisions that changed one path. */
final class RevisionLog {
    private static final int MAX_RECEIPTS = 1000;

    private final CatalogTables tables;
    private @Nullable RevisionTree lastTree;

    RevisionLog(CatalogTables tables) {
        this.tables = tables;
    }

    ResultPage<Receipt> read(LogRequest request) {
        CatalogState state = tables.revisions().state();
        long newest = state.head().number();
        if (request.after() != null) {
            newest = Math.min(newest, Revision.parse(request.after()).number() - 1);
        }
        PageBuilder<Receipt> page = new PageBuilder<>(Math.min(request.limit(), MAX_RECEIPTS));
        if (request.path() == null) {
            tables.revisions().before(newest + 1, page.limit() + 1).forEach(receipt -> offer(page, receipt));
        } else {
            follow(request.path(), newest, state.oldest(), page);
        }
        return page.build(state.head());
    }

    private void follow(RemotePath path, long newest, Revision oldest, PageBuilder<Receipt> page) {
        long candidate = newest;
        while (candidate > 0 && candidate >= oldest.number()) {
            candidate = lastChangeOnTheWay(path, new Revision(candidate));
            Revision revision = new Revision(candidate);
            // What the oldest kept revision changed can no longer be told; it is where the path's history begins.
            boolean first = candidate <= oldest.number();
            Revision shown = first ? oldest : revision;
            boolean wanted = first ? oldest.number() > 0 && find(path, oldest) != null : changed(path, revision);
            if ((wanted && !offer(page, tables.revisions().receipt(shown))) || first) {
                return;
            }
            candidate--;
        }
    }

    /** No revision after the one returned, up to the one given, can have changed the path. */
    private long lastChangeOnTheWay(RemotePath path, Revision revision) {
        NodePath nearest = treeAt(revision).nearest(path);
        long last = 0;
        if (nearest.node().isFolder()) {
            last = nearest.path().equals(path)
                    ? tables.touches().last(nearest.node().folder(), revision)
                    : tables.nodes().lastDeath(nearest.keyOf(path), revision);
        }
        for (NodePath nodePath = nearest; nodePath != null; nodePath = nodePath.up()) {
            last = Math.max(last, nodePath.node().born());
        }
        return last;
    }

    private boolean changed(RemotePath path, Revision revision) {
        NodeRow is = find(path, revision);
        NodeRow was = find(path, revision.previous());
        if (was == null || is == null) {
            return was != null || is != null;
        }
        return !was.entry(path).equals(is.entry(path))
                || was.folder() != is.folder()
                || (is.isFolder()
                        && tables.touches().span(is.folder(), revision).isPresent());
    }

    private @Nullable NodeRow find(RemotePath path, Revision revision) {
        NodePath found = treeAt(revision).find(path);
        return found == null ? null : found.node();
    }

    private RevisionTree treeAt(Revision revision) {
        if (lastTree == null) {
            lastTree = new RevisionTree(tables.nodes(), revision);
        } else if (!lastTree.revision().equals(revision)) {
            lastTree = lastTree.at(revision);
        }
        return lastTree;
    }

    private static boolean offer(PageBuilder<Receipt> page, Receipt receipt) {
        return page.offer(receipt, receipt.message().length(), requireNonNull(receipt.revision()));
    }
}
