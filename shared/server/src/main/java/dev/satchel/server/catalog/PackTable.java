package dev.satchel.server.catalog;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Packs, the chunks in them, and the leases by which open uploads keep them from the sweep. A lease covers a whole
 * pack, which makes it cheap.
 */
public final class PackTable {
    private static final int PROBES = 64;
    private static final String LOCATE = """
            SELECT digest, pack, starts, bytes FROM chunk --DERBY-PROPERTIES index=chunk_key
            WHERE digest IN (?%s)""".formatted(", ?".repeat(PROBES - 1));

    private final Sql sql;

    PackTable(Sql sql) {
        this.sql = sql;
    }

    /** Records a pack, which must be on disk by now. From then on the catalog <em>names</em> it. */
    public void add(PackRow pack) {
        if (new PackLifeTable(sql).isBarred(pack.id())) {
            throw ProblemCode.UNAVAILABLE.exception("A sweep took this content before it was recorded. Send it again.");
        }
        sql.update("INSERT INTO pack VALUES (?, ?, 0, NULL, ?)", pack.id(), pack.bytes(), pack.contents());
        addChunks(pack.chunks());
    }

    void addChunks(List<ChunkLocation> chunks) {
        sql.batch(
                "INSERT INTO chunk VALUES (?, ?, ?, ?)",
                chunks,
                chunk -> Sql.row(chunk.digest().toBytes(), chunk.pack(), chunk.start(), chunk.length()));
    }

    /** Finds those of the chunks that are there. Of several copies it gives the one in the pack with the lowest id. */
    public Map<Sha256, ChunkLocation> locate(List<Sha256> digests) {
        Map<Sha256, ChunkLocation> found = new HashMap<>();
        for (ChunkLocation copy : copies(digests)) {
            found.merge(copy.digest(), copy, (one, other) -> one.pack() <= other.pack() ? one : other);
        }
        return found;
    }

    /** Every copy of these chunks that is not known to be damaged. */
    public List<ChunkLocation> copies(List<Sha256> digests) {
        List<ChunkLocation> copies = new ArrayList<>();
        Object[] probes = new Object[PROBES];
        for (int first = 0; first < digests.size(); first += PROBES) {
            for (int i = 0; i < PROBES; i++) {
                probes[i] = digests.get(Math.min(first + i, digests.size() - 1)).toBytes();
            }
            copies.addAll(sql.list(LOCATE, PackTable::readLocation, probes));
        }
        return copies;
    }

    /** As {@link #locate}, and keeps what it finds for as long as the upload is open. */
    public Map<Sha256, ChunkLocation> lease(String upload, List<Sha256> digests) {
        while (true) {
            Map<Sha256, ChunkLocation> found = locate(digests);
            // In order of id, so that two transactions cannot deadlock. A pack may be retired at any moment.
            if (found.values().stream()
                    .map(ChunkLocation::pack)
                    .distinct()
                    .sorted()
                    .allMatch(pack -> lease(upload, pack))) {
                return found;
            }
        }
    }

    /** False if the pack has been retired. */
    public boolean lease(String upload, long pack) {
        if (isLeased(upload, pack)) {
            return true;
        }
        return sql.update("UPDATE pack SET uses = uses + 1 WHERE pack = ? AND retired IS NULL", pack) == 1
                && sql.update("INSERT INTO lease VALUES (?, ?)", upload, pack) == 1;
    }

    public boolean isLeased(String upload, long pack) {
        return sql.number("SELECT COUNT(*) FROM lease WHERE upload = ? AND pack = ?", upload, pack) > 0;
    }

    /** Empty if the pack is retired or unknown. */
    public Optional<PackRow> find(long pack) {
        return sql.first(
                "SELECT contents FROM pack WHERE pack = ? AND retired IS NULL",
                row -> PackRow.fromContents(pack, row.getBytes(1)),
                pack);
    }

    static ChunkLocation readLocation(ResultSet row) throws SQLException {
        return new ChunkLocation(Sha256.fromBytes(row.getBytes(1)), row.getLong(2), row.getInt(3), row.getInt(4));
    }
}
