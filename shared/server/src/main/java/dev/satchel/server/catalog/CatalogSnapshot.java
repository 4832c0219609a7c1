package dev.satchel.server.catalog;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.storage.sql.DatabaseException;
import dev.satchel.storage.sql.Sql;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A copy of a whole catalog. Each method reads it again from its start, so it is never held in memory. */
public final class CatalogSnapshot {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int VALUE_BYTES = 50;

    // Positions of columns in the rows of the tables pack and revision.
    private static final int PACK_ID = 0;
    private static final int PACK_CONTENTS = 4;
    private static final int REVISION_NUMBER = 0;
    private static final int REVISION_UPLOAD = 1;
    private static final int REVISION_TIME = 4;
    private static final Set<String> OF_THE_STORE = Set.of("pack", "chunk");

    private final Supplier<InputStream> bytes;

    /** Reads all of it once, so that a damaged snapshot is refused before anything relies on it. */
    public CatalogSnapshot(Supplier<InputStream> bytes) {
        this.bytes = bytes;
        read((table, row) -> {});
    }

    /** Writes the catalog, and tells {@code progress} the rows so far. Call it inside {@link Catalog#snapshot}. */
    public static void write(CatalogTables tables, OutputStream out, LongConsumer progress) throws IOException {
        try {
            SnapshotFormat.write(tables.sql(), out, progress);
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }

    public void forEachPack(Consumer<PackRow> visitor) {
        read((table, row) -> {
            if (table.equals("pack")) {
                visitor.accept(PackRow.fromContents(
                        (Long) requireNonNull(row[PACK_ID]), (byte[]) requireNonNull(row[PACK_CONTENTS])));
            }
        });
    }

    /** Whether its history holds this commit, at the same revision and time. A commit that was sent again has another time. */
    public boolean holds(Receipt receipt) {
        long revision = requireNonNull(receipt.revision()).number();
        AtomicBoolean found = new AtomicBoolean();
        read((table, row) -> {
            if (table.equals("revision")
                    && Objects.equals(row[REVISION_NUMBER], revision)
                    && receipt.transaction().equals(row[REVISION_UPLOAD])
                    && Objects.equals(row[REVISION_TIME], receipt.time().toEpochMilli())) {
                found.set(true);
            }
        });
        return found.get();
    }

    /**
     * Replaces a catalog's history with the snapshot's, and tells {@code progress} the rows so far. The catalog keeps
     * its own record of packs, to which those of the snapshot must have been added.
     */
    public void replace(CatalogTables tables, LongConsumer progress) {
        SnapshotFormat.TABLES.stream()
                .filter(table -> !OF_THE_STORE.contains(table))
                .forEach(table -> tables.sql().update("TRUNCATE TABLE " + table));
        Loader loader = new Loader(tables.sql(), progress);
        read((table, row) -> {
            if (!OF_THE_STORE.contains(table)) {
                loader.add(table, row);
            }
        });
        loader.flush();
        tables.fileDigests().rebuild();
    }

    private void read(BiConsumer<String, @Nullable Object[]> rows) {
        try {
            SnapshotFormat.read(bytes.get(), rows);
        } catch (IOException e) {
            throw ProblemCode.CORRUPT_CONTENT
                    .exception("The copy of the catalog arrived damaged. Try again.")
                    .causedBy(e);
        }
    }

    /** Inserts rows in batches. */
    private static final class Loader {
        private final Sql sql;
        private final LongConsumer progress;
        private final List<@Nullable Object[]> rows = new ArrayList<>();
        private String table = "";
        private long weight;
        private long count;

        Loader(Sql sql, LongConsumer progress) {
            this.sql = sql;
            this.progress = progress;
        }

        void add(String rowTable, @Nullable Object[] row) {
            if (!rowTable.equals(table) || weight > BATCH_BYTES) {
                flush();
                table = rowTable;
            }
            rows.add(row);
            for (Object value : row) {
                weight += VALUE_BYTES
                        + (value instanceof byte[] blob
                                ? blob.length
                                : value instanceof String text ? text.length() : 0);
            }
        }

        void flush() {
            if (!rows.isEmpty()) {
                sql.batch(
                        "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(rows.get(0).length - 1) + ")",
                        rows,
                        row -> row);
                count += rows.size();
                progress.accept(count);
            }
            rows.clear();
            weight = 0;
        }
    }
}
