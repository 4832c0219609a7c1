package dev.satchel.server.files;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.http.ServerExchange;
import dev.satchel.server.tree.TreeQueries;
import java.io.IOException;

/** A file or folder at one revision, with what lies below it read a page at a time. */
public record Subtree(TreeQueries queries, StoredEntry top, Revision revision) {
    private static final int PAGE_ITEMS = 1000;

    /** Takes entries in path order. */
    @FunctionalInterface
    public interface Visitor {
        void accept(StoredEntry entry) throws IOException;
    }

    /** What a request's path and {@code at} parameter name. The reply is told the revision. */
    public static Subtree of(ServerExchange exchange, TreeQueries queries) {
        RemotePath path = exchange.path();
        Revision revision = queries.state().readable(exchange.at());
        exchange.setHeader("Satchel-Revision", revision);
        return new Subtree(queries, queries.require(path, revision), revision);
    }

    /** Shows what is in the folder. A file has nothing in it. */
    public void forEachBelow(boolean recursive, Visitor visitor) throws IOException {
        if (!top.entry().isFolder()) {
            return;
        }
        String after = null;
        do {
            ResultPage<StoredEntry> page =
                    queries.list(new ListRequest(top.entry().path(), recursive, revision, after, PAGE_ITEMS));
            for (StoredEntry entry : page.items()) {
                visitor.accept(entry);
            }
            after = page.next();
        } while (after != null);
    }
}
