package dev.satchel.server.catalog;

import dev.satchel.storage.sql.Sql;
import java.time.Instant;
import java.util.OptionalLong;

/**
 * What belongs to this one database and not to the history in it: its identity, and the number of the latest upkeep
 * lease.
 */
public final class UpkeepTable {
    private final Sql sql;

    /**
     * The table's one row.
     *
     * @param catalog the id by which a store knows its catalog; empty until the first start
     * @param swept when a sweep last did something
     * @param backedUp when a long backup last read something
     */
    public record State(String catalog, boolean hasStore, Instant swept, Instant backedUp) {}

    UpkeepTable(Sql sql) {
        this.sql = sql;
    }

    public State state() {
        return sql.first(
                        "SELECT catalog, has_store, swept, backed_up FROM upkeep",
                        row -> new State(
                                row.getString(1),
                                row.getBoolean(2),
                                Instant.ofEpochMilli(row.getLong(3)),
                                Instant.ofEpochMilli(row.getLong(4))))
                .orElseThrow();
    }

    /** Gives a new catalog its id, and says that it needs no sweep yet. */
    public void name(String id, Instant now) {
        sql.update("UPDATE upkeep SET catalog = ?, swept = ? WHERE catalog = ''", id, now.toEpochMilli());
        new UpkeepProgressTable(sql).finishSweep(now);
    }

    public void noteStore() {
        sql.update("UPDATE upkeep SET has_store = TRUE");
    }

    /** Takes the upkeep lease from its holder, unless they have worked after {@code idleSince}. Returns its new number. */
    public OptionalLong takeTurn(Instant now, Instant idleSince) {
        int taken = sql.update(
                "UPDATE upkeep SET turn = turn + 1, swept = ? WHERE swept <= ?",
                now.toEpochMilli(),
                idleSince.toEpochMilli());
        return taken == 0 ? OptionalLong.empty() : OptionalLong.of(sql.number("SELECT turn FROM upkeep"));
    }

    /** Whether this is still the latest lease. If so, nobody can take it until the transaction ends. */
    public boolean holdTurn(long turn, Instant now) {
        return sql.update("UPDATE upkeep SET swept = ? WHERE turn = ?", now.toEpochMilli(), turn) == 1;
    }

    public void noteBackup(Instant now) {
        sql.update("UPDATE upkeep SET backed_up = ?", now.toEpochMilli());
    }
}
