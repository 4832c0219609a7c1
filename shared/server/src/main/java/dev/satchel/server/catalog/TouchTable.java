package dev.satchel.server.catalog;

import dev.satchel.protocol.Revision;
import dev.satchel.storage.sql.Sql;
import java.util.Map;
import java.util.Optional;

/**
 * Which range of names each revision changed in each folder. It leads a comparison to the changes, and costs one row
 * for each folder and none for a file.
 */
public final class TouchTable {
    private final Sql sql;

    /** The lowest and highest names in one folder at which, or below which, something changed. */
    public record Span(String lowest, String highest) {
        public Span union(Span other) {
            return new Span(
                    lowest.compareTo(other.lowest) <= 0 ? lowest : other.lowest,
                    highest.compareTo(other.highest) >= 0 ? highest : other.highest);
        }
    }

    TouchTable(Sql sql) {
        this.sql = sql;
    }

    public void add(Revision revision, Map<Long, Span> byFolder) {
        sql.batch(
                "INSERT INTO touch VALUES (?, ?, ?, ?)",
                byFolder.entrySet(),
                touch -> Sql.row(
                        touch.getKey(),
                        revision.number(),
                        StoredNames.encode(touch.getValue().lowest()),
                        StoredNames.encode(touch.getValue().highest())));
    }

    public Optional<Span> span(long folder, Revision revision) {
        String query = """
                SELECT lowest, highest FROM touch --DERBY-PROPERTIES index=touch_key
                WHERE folder = ? AND revision = ?""";
        // A large commit writes its touches in batches, so a folder may have several rows.
        return sql
                .list(
                        query,
                        row -> new Span(StoredNames.decode(row.getBytes(1)), StoredNames.decode(row.getBytes(2))),
                        folder,
                        revision.number())
                .stream()
                .reduce(Span::union);
    }

    /** The last revision, up to this one, that changed something in a folder or below it; 0 if none did. */
    public long last(long folder, Revision revision) {
        String query = """
                SELECT revision FROM touch --DERBY-PROPERTIES index=touch_key
                WHERE folder = ? AND revision <= ? ORDER BY folder, revision DESC FETCH FIRST ROW ONLY""";
        return sql.number(query, folder, revision.number());
    }

    /** Forgets what revisions up to one touched, in the folders from {@code first} to before {@code end}. */
    public void deleteUpTo(Revision revision, long first, long end) {
        sql.update(
                "DELETE FROM touch WHERE folder >= ? AND folder < ? AND revision <= ?", first, end, revision.number());
    }
}
