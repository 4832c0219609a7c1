package dev.satchel.server.catalog;

import dev.satchel.protocol.Sha256;
import dev.satchel.storage.sql.Sql;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Copies of chunks that are known to be damaged. They are taken out of {@link PackTable}, so that uploads find them
 * missing and send them again.
 */
public final class DamageTable {
    private static final long NO_PACK = 0;
    private static final String SELECT = "SELECT digest, pack, starts, bytes FROM damaged_chunk ";

    private final Sql sql;

    DamageTable(Sql sql) {
        this.sql = sql;
    }

    /** Records damage to chunks of one pack, and returns how many were not known. A retired pack is passed over. */
    public int record(long pack, List<ChunkLocation> damaged) {
        if (sql.update("UPDATE pack SET uses = uses WHERE pack = ? AND retired IS NULL", pack) == 0) {
            return 0;
        }
        List<ChunkLocation> fresh = removeFrom("chunk", damaged);
        if (!fresh.isEmpty()) {
            insert(fresh);
        }
        return fresh.size();
    }

    /** Clears the damage of chunks of one pack that have been read sound again, as when the pack was restored. */
    public void clear(long pack, List<ChunkLocation> sound) {
        // It counts as a use, so that a sweep which has judged the pack without these chunks does not retire it.
        if (sql.update("UPDATE pack SET uses = uses + 1 WHERE pack = ? AND retired IS NULL", pack) == 1) {
            new PackTable(sql).addChunks(removeFrom("damaged_chunk", sound));
        }
    }

    /**
     * Records chunks that a file needs and no pack is known to hold. A repair in store format 1 could leave such
     * chunks.
     */
    public void recordUnplaced(Set<Sha256> digests) {
        List<ChunkLocation> fresh = digests.stream()
                .filter(digest -> !isRecorded(digest))
                .map(digest -> new ChunkLocation(digest, NO_PACK, 0, 0))
                .toList();
        if (!fresh.isEmpty()) {
            insert(fresh);
        }
    }

    public void clearUnplaced() {
        sql.update("DELETE FROM damaged_chunk WHERE pack = ?", NO_PACK);
    }

    public boolean isRecorded(Sha256 digest) {
        return sql.number("SELECT COUNT(*) FROM damaged_chunk WHERE digest = ?", (Object) digest.toBytes()) > 0;
    }

    public List<ChunkLocation> copiesOf(Sha256 digest) {
        return sql.list(SELECT + "WHERE digest = ? AND pack <> ?", PackTable::readLocation, digest.toBytes(), NO_PACK);
    }

    public List<ChunkLocation> in(long pack) {
        return sql.list(SELECT + "WHERE pack = ?", PackTable::readLocation, pack);
    }

    /** The digests of up to so many damaged copies. Some may have sound copies too. */
    public List<Sha256> digests(int limit) {
        return sql.page("SELECT digest FROM damaged_chunk", limit, row -> Sha256.fromBytes(row.getBytes(1)));
    }

    public long count() {
        return sql.number("SELECT COUNT(*) FROM damaged_chunk");
    }

    /** A number that grows whenever damage is recorded. */
    public long findings() {
        return sql.number("SELECT findings FROM upkeep_progress");
    }

    /** Whether a pack that an upload relies on has been found damaged since {@link #findings} gave this number. */
    public boolean affects(String upload, long since) {
        String query = """
        SELECT COUNT(*) FROM lease, damaged_chunk
        WHERE lease.upload = ? AND damaged_chunk.pack = lease.pack AND finding > ?""";
        return findings() > since && sql.number(query, upload, since) > 0;
    }

    private void insert(List<ChunkLocation> copies) {
        sql.update("UPDATE upkeep_progress SET findings = findings + 1");
        long finding = findings();
        sql.batch(
                "INSERT INTO damaged_chunk VALUES (?, ?, ?, ?, ?)",
                copies,
                copy -> Sql.row(copy.digest().toBytes(), copy.pack(), copy.start(), copy.length(), finding));
    }

    /** Returns those that were there. */
    private List<ChunkLocation> removeFrom(String table, List<ChunkLocation> copies) {
        int[] removed = sql.batch(
                "DELETE FROM " + table + " WHERE digest = ? AND pack = ?",
                copies,
                copy -> Sql.row(copy.digest().toBytes(), copy.pack()));
        return IntStream.range(0, removed.length)
                .filter(i -> removed[i] > 0)
                .mapToObj(copies::get)
                .toList();
    }
}
