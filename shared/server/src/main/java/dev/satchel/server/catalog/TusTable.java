package dev.satchel.server.catalog;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/** Uploads by tus, and the pieces of content that each has received. Lock the row of {@code upload} before a write. */
public final class TusTable {
    private static final String PIECES = "SELECT starts, bytes, root, root_level FROM tus_piece WHERE upload = ? ";

    private final Sql sql;

    /** Content from an offset on. A later piece may begin at its last chunk, and then stands in for that chunk. */
    public record Piece(long start, ChunkRef root) {
        public long end() {
            return start + root.size();
        }
    }

    TusTable(Sql sql) {
        this.sql = sql;
    }

    public Optional<TusUpload> find(String id) {
        return sql.first(
                "SELECT metadata, joins, bytes, received, turn FROM tus_upload WHERE upload = ?",
                row -> new TusUpload(
                        id,
                        row.getString(1),
                        row.getString(2),
                        row.getLong(3) < 0 ? null : row.getLong(3),
                        row.getLong(4),
                        row.getLong(5)),
                id);
    }

    public void add(TusUpload upload) {
        sql.update(
                "INSERT INTO tus_upload VALUES (?, ?, ?, ?, ?, ?)",
                upload.id(),
                upload.metadata(),
                upload.concat(),
                requireNonNullElse(upload.length(), -1L),
                upload.received(),
                upload.turn());
    }

    public void update(TusUpload upload) {
        sql.update(
                "UPDATE tus_upload SET bytes = ?, received = ?, turn = ? WHERE upload = ?",
                requireNonNullElse(upload.length(), -1L),
                upload.received(),
                upload.turn(),
                upload.id());
    }

    public void delete(String id) {
        sql.update("DELETE FROM tus_upload WHERE upload = ?", id);
    }

    /** Replaces a piece that begins at the same offset. */
    public void put(String id, Piece piece) {
        ChunkRef root = piece.root();
        sql.update("DELETE FROM tus_piece WHERE upload = ? AND starts = ?", id, piece.start());
        sql.update(
                "INSERT INTO tus_piece VALUES (?, ?, ?, ?, ?)",
                id,
                piece.start(),
                root.size(),
                root.digest().toBytes(),
                root.level());
    }

    public Optional<Piece> pieceAfter(String id, long start) {
        return sql.first(PIECES + "AND starts > ? ORDER BY upload, starts", TusTable::read, id, start);
    }

    public Optional<Piece> lastPiece(String id) {
        return sql.first(PIECES + "ORDER BY starts DESC", TusTable::read, id);
    }

    /** A committed upload keeps its own row, to tell a sender whose last reply was lost that all has arrived. */
    void release(String id) {
        sql.update("DELETE FROM tus_piece WHERE upload = ?", id);
        if (sql.number("SELECT COUNT(*) FROM upload WHERE upload = ? AND state = 'COMMITTED'", id) == 0) {
            delete(id);
        }
    }

    private static Piece read(ResultSet row) throws SQLException {
        return new Piece(
                row.getLong(1), new ChunkRef(Sha256.fromBytes(row.getBytes(3)), row.getLong(2), row.getInt(4)));
    }
}
