package dev.satchel.server.catalog;

import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The end of a pack's life: it is found unleased, retired from the catalog, and at last deleted from the store. A pack
 * that was never named is barred before it is deleted.
 */
public final class PackLifeTable {
    /** The size of a full page. */
    public static final int PAGE = 256;

    private static final long BARRED = -1;

    private final Sql sql;

    /**
     * A pack as it stood at one moment.
     *
     * @param uses how many leases it has ever had
     */
    public record PackStatus(long id, long bytes, long uses, boolean leased) {}

    PackLifeTable(Sql sql) {
        this.sql = sql;
    }

    /** A page of the packs that are not retired, by id. */
    public List<PackStatus> after(@Nullable Long last) {
        if (last != null && last == Long.MAX_VALUE) {
            return List.of();
        }
        return sql.list(
                """
                SELECT pack, bytes, uses, (SELECT COUNT(*) FROM lease --DERBY-PROPERTIES index=lease_pack
                  WHERE lease.pack = pack.pack)
                FROM pack --DERBY-PROPERTIES index=pack_key
                WHERE pack >= ? AND retired IS NULL ORDER BY pack FETCH FIRST ? ROWS ONLY""",
                row -> new PackStatus(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4) > 0),
                last == null ? Long.MIN_VALUE : last + 1,
                PAGE);
    }

    /** Takes a pack's chunks out of the catalog, unless it had a lease then or has had one since. */
    public boolean retire(PackStatus pack, Instant now) {
        if (pack.leased) {
            return false;
        }
        List<ChunkLocation> chunks =
                new PackTable(sql).find(pack.id).map(PackRow::chunks).orElse(List.of());
        int retired = sql.update(
                "UPDATE pack SET retired = ? WHERE pack = ? AND uses = ? AND retired IS NULL",
                now.toEpochMilli(),
                pack.id,
                pack.uses);
        if (retired == 0) {
            return false;
        }
        sql.batch(
                "DELETE FROM chunk WHERE digest = ? AND pack = ?",
                chunks,
                chunk -> Sql.row(chunk.digest().toBytes(), pack.id));
        sql.update("DELETE FROM damaged_chunk WHERE pack = ?", pack.id);
        return true;
    }

    /** A page of the packs that were retired up to a time. */
    public List<PackStatus> retiredBy(Instant time) {
        String query = """
                SELECT pack, bytes, uses FROM pack --DERBY-PROPERTIES index=pack_retired
                WHERE retired >= 0 AND retired <= ? FETCH FIRST ? ROWS ONLY""";
        return sql.list(query, PackLifeTable::readRetired, time.toEpochMilli(), PAGE);
    }

    /** A page of all retired packs, by id. */
    public List<PackStatus> retiredAfter(@Nullable PackStatus last) {
        String query = """
        SELECT pack, bytes, uses FROM pack --DERBY-PROPERTIES index=pack_retired
        WHERE retired >= 0 AND pack > ? ORDER BY pack FETCH FIRST ? ROWS ONLY""";
        return sql.list(query, PackLifeTable::readRetired, last == null ? Long.MIN_VALUE : last.id, PAGE);
    }

    /** What a retired pack holds. Empty if that was not kept, as in format 1. */
    public Optional<PackRow> findRetired(long id) {
        return sql.first(
                "SELECT contents FROM pack WHERE pack = ? AND retired >= 0 AND contents IS NOT NULL",
                row -> PackRow.fromContents(id, row.getBytes(1)),
                id);
    }

    /** Lets a pack that was retired or barred be named again. Only for a catalog that no server is using. */
    public void reopen(long id) {
        sql.update("DELETE FROM pack WHERE pack = ? AND retired IS NOT NULL", id);
    }

    public long retiredBytes() {
        return sql.number("""
                SELECT SUM(bytes) FROM pack --DERBY-PROPERTIES index=pack_retired
                WHERE retired >= 0""");
    }

    /** Forgets retired packs that have been deleted. */
    public void forget(List<PackStatus> packs) {
        sql.batch("DELETE FROM pack WHERE pack = ?", packs, pack -> Sql.row(pack.id));
    }

    /** Whether the catalog names a pack, if only as retired. */
    public boolean names(long id) {
        return retiredOf(id).filter(retired -> retired != BARRED).isPresent();
    }

    /**
     * Makes sure that the catalog never names a pack, even if its writer is still at work. False if it names it
     * already.
     */
    public boolean bar(long id) {
        if (retiredOf(id).isEmpty()) {
            sql.update("INSERT INTO pack VALUES (?, 0, 0, ?, NULL)", id, BARRED);
        }
        return isBarred(id);
    }

    public boolean isBarred(long id) {
        return retiredOf(id).equals(Optional.of(BARRED));
    }

    private Optional<Long> retiredOf(long id) {
        return sql.first("""
                SELECT retired FROM pack --DERBY-PROPERTIES index=pack_key
                WHERE pack = ?""", row -> row.getLong(1), id);
    }

    private static PackStatus readRetired(ResultSet row) throws SQLException {
        return new PackStatus(row.getLong(1), row.getLong(2), row.getLong(3), false);
    }
}
