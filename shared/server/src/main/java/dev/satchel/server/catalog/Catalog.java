package dev.satchel.server.catalog;

import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A database of {@link CatalogTables}. Any thread may call it, but not from inside a transaction, nor while it can be
 * interrupted. Work must not wait for the network or the store, and may be run again after a clash with another
 * transaction. While the database is unreachable, calls fail with {@code unavailable}.
 */
public interface Catalog extends AutoCloseable {
    /** Later than any time in the tables, for a bound that is to leave nothing out. */
    Instant END_OF_TIME = Instant.ofEpochMilli(Long.MAX_VALUE);

    /** Runs work that changes nothing. Each statement sees all that was committed before it. */
    <T> T read(Function<CatalogTables, T> work);

    /** Runs work as one transaction, which is on disk when this returns, or rolled back if the work throws. */
    <T> T write(Function<CatalogTables, T> work);

    /** Runs work that changes nothing, and sees the whole catalog as it was at one moment. */
    <T> T snapshot(Function<CatalogTables, T> work);

    default void update(Consumer<CatalogTables> work) {
        write(tables -> {
            work.accept(tables);
            return true;
        });
    }

    default CatalogState state() {
        return read(tables -> tables.revisions().state());
    }

    /** A value that differs between this database and a copy of it; empty if only its path on a disk tells them apart. */
    default String identity() {
        return "";
    }

    /** Fails unless the database answers. */
    void check();

    @Override
    void close();
}
