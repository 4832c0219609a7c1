package dev.satchel.storage.sql;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;

/** An unchecked {@link SQLException}. */
public final class DatabaseException extends RuntimeException {
    private final String state;

    public DatabaseException(SQLException cause) {
        super(cause.getMessage(), cause);
        this.state = requireNonNullElse(cause.getSQLState(), "");
    }

    /** The SQL state, such as {@code 23505} for a duplicate key; empty if there is none. */
    public String state() {
        return state;
    }
}
