package dev.satchel.server.catalog;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.storage.sql.Sql;
import java.time.Instant;
import java.util.List;

/** The sequence of revisions, and the receipt of each. */
public final class RevisionTable {
    private final Sql sql;

    RevisionTable(Sql sql) {
        this.sql = sql;
    }

    public CatalogState state() {
        return sql.first(
                        "SELECT id, head, oldest, folders, longest_path FROM repository",
                        row -> new CatalogState(
                                row.getString(1),
                                new Revision(row.getLong(2)),
                                new Revision(row.getLong(3)),
                                row.getLong(4),
                                row.getInt(5)))
                .orElseThrow();
    }

    public Revision head() {
        return state().head();
    }

    /** Waits until no other transaction can make or drop a revision, and keeps it so. */
    public CatalogState lock() {
        sql.update("UPDATE repository SET head = head");
        return state();
    }

    /** Gives the catalog its id, unless it has one. */
    public void name(String id) {
        sql.update("UPDATE repository SET id = ? WHERE id = ''", id);
    }

    /** Makes the receipt's revision the newest. */
    public void add(Receipt receipt, long folders, int longestPath) {
        long revision = requireNonNull(receipt.revision()).number();
        sql.update(
                "INSERT INTO revision VALUES (?, ?, ?, ?, ?)",
                revision,
                receipt.transaction(),
                receipt.author(),
                receipt.message(),
                receipt.time().toEpochMilli());
        sql.update("UPDATE repository SET head = ?, folders = ?, longest_path = ?", revision, folders, longestPath);
    }

    /** The revision that was the newest at a time, or the oldest that is kept. */
    public Revision newestAt(Instant time) {
        CatalogState state = state();
        long later = sql.number(
                "SELECT MIN(revision) FROM revision WHERE revision > ? AND committed > ?",
                state.oldest().number(),
                time.toEpochMilli());
        return later == 0 ? state.head() : new Revision(later - 1);
    }

    /** Makes the revisions before this one unreadable. */
    public CatalogState dropBefore(Revision revision) {
        sql.update("UPDATE repository SET oldest = ? WHERE oldest < ?", revision.number(), revision.number());
        return state();
    }

    public Receipt receipt(Revision revision) {
        return before(revision.number() + 1, 1).get(0);
    }

    /** Newest first. */
    public List<Receipt> before(long revision, int limit) {
        return sql.list(
                """
                SELECT upload, revision, author, message, committed FROM revision --DERBY-PROPERTIES index=revision_key
                WHERE revision < ? ORDER BY revision DESC FETCH FIRST ? ROWS ONLY""",
                row -> new Receipt(
                        row.getString(1),
                        new Revision(row.getLong(2)),
                        row.getString(3),
                        row.getString(4),
                        Instant.ofEpochMilli(row.getLong(5))),
                revision,
                limit);
    }
}
