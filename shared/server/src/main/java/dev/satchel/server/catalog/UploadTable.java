package dev.satchel.server.catalog;

import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Transactions: open ones with their pages of changes, and the outcome of every other. */
public final class UploadTable {
    private static final String SELECT = "SELECT upload, owner, state, started, touched, bytes, revision FROM upload ";

    private final Sql sql;

    UploadTable(Sql sql) {
        this.sql = sql;
    }

    public Optional<UploadInfo> find(String upload) {
        return sql.first(SELECT + "WHERE upload = ?", this::read, upload);
    }

    /** As {@link #find}, but first waits for other transactions on an open upload, and shuts them out. */
    public Optional<UploadInfo> touch(String upload, Instant now, long moreBytes) {
        sql.update(
                "UPDATE upload SET touched = ?, bytes = bytes + ? WHERE upload = ? AND state = 'OPEN'",
                now.toEpochMilli(),
                moreBytes,
                upload);
        return find(upload);
    }

    public void add(UploadInfo upload) {
        sql.update(
                "INSERT INTO upload VALUES (?, ?, ?, ?, ?, ?, NULL)",
                upload.transaction(),
                upload.owner(),
                upload.state().name(),
                upload.started().toEpochMilli(),
                upload.touched().toEpochMilli(),
                upload.bytes());
    }

    /** Records an outcome: committed as a revision, or else aborted. */
    public void finish(String upload, @Nullable Revision revision) {
        sql.update(
                "UPDATE upload SET state = ?, revision = ? WHERE upload = ?",
                (revision == null ? UploadInfo.State.ABORTED : UploadInfo.State.COMMITTED).name(),
                revision == null ? null : revision.number(),
                upload);
        release(upload);
    }

    /** Forgets an open upload that has not been touched since a time, so that it can begin again. */
    public boolean forget(String upload, Instant touched) {
        int forgotten = sql.update(
                "DELETE FROM upload WHERE upload = ? AND state = 'OPEN' AND touched <= ?",
                upload,
                touched.toEpochMilli());
        if (forgotten > 0) {
            release(upload);
        }
        return forgotten > 0;
    }

    public List<UploadInfo> open(String after, int limit) {
        String query = SELECT + """
                --DERBY-PROPERTIES index=upload_state
                WHERE state = 'OPEN' AND upload > ? ORDER BY state, upload FETCH FIRST ? ROWS ONLY""";
        return sql.list(query, this::read, after, limit);
    }

    public long countOpen() {
        return sql.number("SELECT COUNT(*) FROM upload WHERE state = 'OPEN'");
    }

    public long countOpen(String owner) {
        return sql.number("""
                SELECT COUNT(*) FROM upload --DERBY-PROPERTIES index=upload_owner
                WHERE state = 'OPEN' AND owner = ?""", owner);
    }

    /** Stores a page of changes as it was received, unless it is there already. */
    public void addPage(String upload, ChangePage page, byte[] body) {
        String there = "SELECT COUNT(*) FROM change_page WHERE upload = ? AND list = ? AND ends = ? AND starts = ?";
        int end = Math.toIntExact(page.end());
        if (sql.number(there, upload, page.list(), end, page.first()) == 0) {
            sql.update("INSERT INTO change_page VALUES (?, ?, ?, ?, ?)", upload, page.list(), end, page.first(), body);
        }
    }

    /** A page that holds the change at a position. */
    public Optional<byte[]> page(String upload, String list, int position) {
        String query = """
                SELECT body FROM change_page --DERBY-PROPERTIES index=change_page_key
                WHERE upload = ? AND list = ? AND ends > ? AND starts <= ? FETCH FIRST ROW ONLY""";
        return sql.first(query, row -> row.getBytes(1), upload, list, position, position);
    }

    private void release(String upload) {
        sql.update("DELETE FROM lease WHERE upload = ?", upload);
        sql.update("DELETE FROM change_page WHERE upload = ?", upload);
        new TusTable(sql).release(upload);
    }

    private UploadInfo read(ResultSet row) throws SQLException {
        long revision = row.getLong(7);
        return new UploadInfo(
                row.getString(1),
                row.getString(2),
                UploadInfo.State.valueOf(row.getString(3)),
                Instant.ofEpochMilli(row.getLong(4)),
                Instant.ofEpochMilli(row.getLong(5)),
                row.getLong(6),
                revision == 0 ? null : new RevisionTable(sql).receipt(new Revision(revision)));
    }
}
