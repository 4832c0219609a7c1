package dev.satchel.server.catalog;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The SHA-256 that senders have given for content of more than one chunk, and whether it has proved true. */
public final class FileDigestTable {
    /** A version holds only this many bytes of a digest, so two digests that begin alike give the same version. */
    private static final int VERSION_BYTES = 16;

    private static final int MAX_RIVALS = 16;
    private static final String SELECT = "SELECT sha256, root, root_level, bytes, verdict FROM file_digest ";
    private static final String KEY = " WHERE sha256 = ? AND root = ? AND root_level = ? AND bytes = ?";

    private final Sql sql;

    /** Whether the content has the digest that was claimed for it. Stored by ordinal. */
    public enum Verdict {
        UNKNOWN,
        TRUE,
        FALSE
    }

    private record Claim(StoredContent content, Verdict verdict) {}

    FileDigestTable(Sql sql) {
        this.sql = sql;
    }

    /** Records a claim if it is new. */
    public void add(StoredContent content) {
        if (verdictOn(content).isEmpty()) {
            // Marked as tried in the scrub's current round, or new files could keep that round from ever ending.
            Instant round = new UpkeepProgressTable(sql).scrub().began();
            sql.update(
                    "INSERT INTO file_digest VALUES (?, ?, ?, ?, 0, ?)",
                    Stream.concat(Stream.of(keyOf(content)), Stream.of(round.toEpochMilli()))
                            .toArray());
        }
    }

    public Optional<Verdict> verdictOn(StoredContent content) {
        return sql.first(SELECT + KEY, FileDigestTable::read, keyOf(content)).map(Claim::verdict);
    }

    public void settle(StoredContent content, boolean isTrue) {
        add(content);
        sql.update("UPDATE file_digest SET verdict = " + (isTrue ? 1 : 2) + KEY, keyOf(content));
    }

    public void delete(StoredContent content) {
        sql.update("DELETE FROM file_digest" + KEY, keyOf(content));
    }

    /** Some of the other content that would have the same version, leaving out what has proved false. */
    public List<StoredContent> rivalsOf(StoredContent content) {
        String query = SELECT + """
        --DERBY-PROPERTIES index=file_digest_key
        WHERE sha256 >= ? AND sha256 <= ? AND verdict < 2""";
        return sql.page(query, MAX_RIVALS, FileDigestTable::read, bound(content, 0), bound(content, -1)).stream()
                .map(Claim::content)
                .filter(other -> !other.equals(content))
                .toList();
    }

    /** Whether a file of one chunk could have the same version. */
    public boolean resemblesChunk(StoredContent content) {
        return Stream.of("chunk --DERBY-PROPERTIES index=chunk_key", "damaged_chunk")
                .anyMatch(table -> sql.number(
                                "SELECT COUNT(*) FROM " + table + "\nWHERE digest >= ? AND digest <= ?",
                                bound(content, 0),
                                bound(content, -1))
                        > 0);
    }

    public boolean hasFalse() {
        return sql.first(
                        "SELECT verdict FROM file_digest --DERBY-PROPERTIES index=file_digest_verdict\nWHERE verdict = 2",
                        row -> true)
                .isPresent();
    }

    /**
     * Returns a claim with no verdict that was neither made nor tried in the round that began at {@code since}, and
     * marks it as tried.
     */
    public Optional<StoredContent> takeUntried(Instant since) {
        Optional<StoredContent> next = sql.first(
                        SELECT + "--DERBY-PROPERTIES index=file_digest_verdict\nWHERE verdict = 0 AND tried < ?",
                        FileDigestTable::read,
                        since.toEpochMilli())
                .map(Claim::content);
        next.ifPresent(content -> sql.update(
                "UPDATE file_digest SET tried = ?" + KEY,
                Stream.concat(Stream.of(since.toEpochMilli()), Stream.of(keyOf(content)))
                        .toArray()));
        return next;
    }

    /** Fills the table from the versions, which a snapshot has replaced. */
    void rebuild() {
        sql.update("TRUNCATE TABLE file_digest");
        sql.update("""
        INSERT INTO file_digest
        SELECT DISTINCT sha256, COALESCE(root, sha256), root_level, bytes, 0, 0 FROM node WHERE root_level > 0""");
    }

    private static byte[] bound(StoredContent content, int filler) {
        byte[] bytes = content.sha256().toBytes();
        Arrays.fill(bytes, VERSION_BYTES, bytes.length, (byte) filler);
        return bytes;
    }

    private static Object[] keyOf(StoredContent content) {
        ChunkRef root = content.root();
        return new Object[] {content.sha256().toBytes(), root.digest().toBytes(), root.level(), root.size()};
    }

    private static Claim read(ResultSet row) throws SQLException {
        Sha256 sha256 = Sha256.fromBytes(row.getBytes(1));
        ChunkRef root = new ChunkRef(Sha256.fromBytes(row.getBytes(2)), row.getLong(4), row.getInt(3));
        return new Claim(new StoredContent(root, sha256), Verdict.values()[row.getInt(5)]);
    }
}
