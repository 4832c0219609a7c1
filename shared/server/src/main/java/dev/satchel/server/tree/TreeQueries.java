package dev.satchel.server.tree;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.DifferencesRequest;
import dev.satchel.protocol.wire.FindRequest;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.LogRequest;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.StatRequest;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers questions about the tree. Each answer is read at one revision. Any thread may call it. */
public final class TreeQueries {
    private final Catalog catalog;

    public TreeQueries(Catalog catalog) {
        this.catalog = catalog;
    }

    public CatalogState state() {
        return catalog.state();
    }

    /** The entry at a path, or {@code not-found}. */
    public StoredEntry require(RemotePath path, @Nullable Revision at) {
        return read(at, (tables, tree) -> tree.require(path).stored());
    }

    /** Shows the newest revision to a check that throws if it does not hold. */
    public void inspect(Consumer<RevisionTree> check) {
        read(null, (tables, tree) -> {
            check.accept(tree);
            return true;
        });
    }

    public ResultPage<StoredEntry> stat(StatRequest request) {
        List<RemotePath> paths = request.paths();
        if (paths.size() > WireApi.MAX_ITEMS) {
            throw ProblemCode.LIMIT_EXCEEDED.exception("Ask for at most %,d paths at a time.", WireApi.MAX_ITEMS);
        }
        return read(request.at(), (tables, tree) -> {
            PageBuilder<StoredEntry> page = new PageBuilder<>(WireApi.MAX_ITEMS);
            for (int i = 0; i < paths.size(); i++) {
                NodePath nodePath = tree.find(paths.get(i));
                if (nodePath != null && !offer(page, nodePath, i + 1)) {
                    break;
                }
            }
            return page.build(tree.revision());
        });
    }

    public ResultPage<StoredEntry> list(ListRequest request) {
        return read(request.at(), (tables, tree) -> {
            PageBuilder<StoredEntry> page = new PageBuilder<>(request.limit());
            NodePath top = tree.require(request.path());
            if (top.node().isFolder()) {
                tree.walk(
                        top,
                        request.recursive(),
                        pathOf(request.after()),
                        nodePath -> offer(page, nodePath, nodePath.path()));
            } else {
                offer(page, top, top.path());
            }
            return page.build(tree.revision());
        });
    }

    public ResultPage<StoredEntry> find(FindRequest request) {
        return read(request.at(), (tables, tree) -> {
            PageBuilder<StoredEntry> page = new PageBuilder<>(request.limit());
            new TreeSearch(tables, tree, request.text())
                    .run(request.after(), (hit, position) -> page.offer(hit, HeapEstimates.of(hit.entry()), position));
            return page.build(tree.revision());
        });
    }

    public ResultPage<Difference> differences(DifferencesRequest request) {
        Revision revision = request.revision();
        if (revision.equals(Revision.EMPTY)) {
            return new ResultPage<>(revision, List.of(), null);
        }
        return read(revision.previous(), (tables, before) -> {
            PageBuilder<Difference> page = new PageBuilder<>(request.limit());
            RevisionTree after =
                    new RevisionTree(tables.nodes(), tables.revisions().state().readable(revision));
            RemotePath cursor = request.after() == null ? null : pathOf(request.after());
            new RevisionComparison(tables, before, after, cursor, difference -> offer(page, difference)).run();
            return page.build(revision);
        });
    }

    public ResultPage<Receipt> log(LogRequest request) {
        return catalog.read(tables -> new RevisionLog(tables).read(request));
    }

    private <T> T read(@Nullable Revision at, BiFunction<CatalogTables, RevisionTree, T> work) {
        return catalog.read(tables -> {
            Revision revision = tables.revisions().state().readable(at);
            T result = work.apply(tables, new RevisionTree(tables.nodes(), revision));
            // Retention may have deleted rows meanwhile. That must be an error, and not an answer with entries missing.
            tables.revisions().state().readable(revision);
            return result;
        });
    }

    private static boolean offer(PageBuilder<StoredEntry> page, NodePath nodePath, Object position) {
        StoredEntry stored = nodePath.stored();
        return page.offer(stored, HeapEstimates.of(stored.entry()), position);
    }

    private static boolean offer(PageBuilder<Difference> page, Difference difference) {
        long weight = HeapEstimates.of(difference.before()) + HeapEstimates.of(difference.after());
        return page.offer(difference, weight, difference.path());
    }

    private static RemotePath pathOf(@Nullable String after) {
        return after == null ? RemotePath.ROOT : RemotePath.of(after);
    }
}
