package dev.satchel.storage.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements on one connection, with every value bound as a parameter. It keeps the statements it has prepared
 * until it is closed, and is for one thread at a time.
 */
public final class Sql implements AutoCloseable {
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private volatile long lastStep = System.nanoTime();
    private volatile boolean working;

    /** Reads the current row. It must not run the statement that is being read. */
    @FunctionalInterface
    public interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    /** Takes over {@code connection}, and turns its auto-commit off. */
    public Sql(Connection connection) {
        this.connection = connection;
        try {
            connection.setAutoCommit(false);
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }

    /** Commits what {@code work} did, or rolls it back if it throws. */
    public <T> T inTransaction(Function<Sql, T> work) {
        lastStep = System.nanoTime();
        working = true;
        try {
            T result = work.apply(this);
            connection.commit();
            return result;
        } catch (SQLException e) {
            throw rolledBack(new DatabaseException(e));
        } catch (RuntimeException | Error e) {
            rolledBack(e);
            throw e;
        } finally {
            working = false;
        }
    }

    /** Whether it is in a transaction and has started no statement within {@code patience}. Any thread may ask. */
    public boolean isStalled(Duration patience) {
        return working && System.nanoTime() - lastStep > patience.toNanos();
    }

    /** For long work on the {@link #connection} itself, which would otherwise count as a stall. */
    public void noteProgress() {
        lastStep = System.nanoTime();
    }

    /** Returns the number of rows changed. */
    public int update(String statement, @Nullable Object... values) {
        try {
            return bound(statement, values).executeUpdate();
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }

    /** Runs the statement once for each item, in one round trip, and returns the rows that each changed. */
    public <T> int[] batch(String statement, Collection<T> items, Function<T, @Nullable Object[]> values) {
        if (items.isEmpty()) {
            return new int[0];
        }
        try {
            PreparedStatement prepared = prepared(statement);
            prepared.clearBatch();
            for (T item : items) {
                bound(statement, values.apply(item)).addBatch();
            }
            return prepared.executeBatch();
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }

    /** The values of one row of a {@link #batch}. */
    public static @Nullable Object[] row(@Nullable Object... values) {
        return values;
    }

    public <T> List<T> list(String query, RowMapper<T> mapper, @Nullable Object... values) {
        return page(query, Integer.MAX_VALUE, mapper, values);
    }

    public <T> Optional<T> first(String query, RowMapper<T> mapper, @Nullable Object... values) {
        return page(query, 1, mapper, values).stream().findFirst();
    }

    /** The first column of the first row; 0 if there is none, or it is null. */
    public long number(String query, @Nullable Object... values) {
        return first(query, row -> row.getLong(1), values).orElse(0L);
    }

    /** The first {@code limit} rows. */
    public <T> List<T> page(String query, int limit, RowMapper<T> mapper, @Nullable Object... values) {
        try {
            PreparedStatement prepared = bound(query, values);
            prepared.setMaxRows(limit == Integer.MAX_VALUE ? 0 : limit);
            try (ResultSet rows = prepared.executeQuery()) {
                List<T> result = new ArrayList<>();
                while (rows.next()) {
                    result.add(mapper.map(rows));
                }
                return result;
            }
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }

    /** For what this class does not cover. */
    public Connection connection() {
        return connection;
    }

    @Override
    public void close() {
        try (connection) {
            connection.rollback();
            for (PreparedStatement statement : statements.values()) {
                statement.close();
            }
        } catch (SQLException e) {
            throw new DatabaseException(e);
        }
    }

    private <T extends Throwable> T rolledBack(T failure) {
        try {
            connection.rollback();
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    private PreparedStatement prepared(String statement) throws SQLException {
        noteProgress();
        PreparedStatement prepared = statements.get(statement);
        if (prepared == null) {
            prepared = connection.prepareStatement(statement);
            statements.put(statement, prepared);
        }
        return prepared;
    }

    private PreparedStatement bound(String statement, @Nullable Object[] values) throws SQLException {
        PreparedStatement prepared = prepared(statement);
        for (int i = 0; i < values.length; i++) {
            prepared.setObject(i + 1, values[i]);
        }
        return prepared;
    }
}
