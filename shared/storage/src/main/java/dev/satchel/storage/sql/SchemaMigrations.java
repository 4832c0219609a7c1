package dev.satchel.storage.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Set;

/**
 * Brings a database to the newest format, one script and one SQL transaction for each version. The scripts are the
 * resources {@code PREFIX1.sql}, {@code PREFIX2.sql} and so on beside {@code owner}; a statement ends with a
 * semicolon at the end of a line. A database that is up to date costs one query.
 *
 * @param subject what to call the database in a message, such as "journal"
 */
public record SchemaMigrations(String subject, Class<?> owner, String prefix, int newest) {
    private static final Set<String> NO_SUCH_TABLE = Set.of("42X05", "42P01");

    /** Refuses a database in a newer format, and changes nothing in it. */
    public void applyTo(Sql sql) {
        int found = versionOf(sql);
        if (found > newest) {
            throw ProblemCode.NEWER_FORMAT.exception(
                    "The %s is in format %d, and this Satchel reads up to format %d. Install a newer Satchel.",
                    subject, found, newest);
        }
        for (int version = found + 1; version <= newest; version++) {
            migrate(sql, version);
        }
    }

    private static int versionOf(Sql sql) {
        try {
            return sql.inTransaction(same -> (int) same.number("SELECT version FROM format_version"));
        } catch (DatabaseException e) {
            if (NO_SUCH_TABLE.contains(e.state())) {
                return 0;
            }
            throw e;
        }
    }

    private void migrate(Sql sql, int version) {
        sql.inTransaction(same -> {
            if (version == 1) {
                same.update("CREATE TABLE format_version (version INTEGER NOT NULL)");
                same.update("INSERT INTO format_version VALUES (0)");
            }
            for (String statement : script(version).split(";\\s*\\R")) {
                same.update(statement);
            }
            return same.update("UPDATE format_version SET version = ?", version);
        });
    }

    private String script(int version) {
        String name = prefix + version + ".sql";
        try (InputStream script = requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(script.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
