package dev.satchel.client.journal;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.sql.DatabaseException;
import dev.satchel.storage.sql.DerbyDatabase;
import dev.satchel.storage.sql.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The connection to the journal's database. Derby shuts down when its disk fails, and the next use boots it again. */
final class JournalConnection implements AutoCloseable {
    // SQL states: no connection, Derby's store, and its boot.
    private static final Pattern DISK_FAILURE = Pattern.compile("(08|XS|XJ040).*");

    private final Path folder;
    private final DerbyDatabase derby;
    private @Nullable Sql sql;

    JournalConnection(Path folder) {
        this.folder = folder;
        this.derby = DerbyDatabase.open(folder);
    }

    Sql sql() {
        if (sql == null) {
            try {
                sql = new Sql(derby.connect());
            } catch (SQLException e) {
                throw new DatabaseException(e);
            }
        }
        return sql;
    }

    /** Gives up the connection, and puts a failure of the disk into words. */
    RuntimeException failed(DatabaseException failure) {
        disconnect();
        if (LocalProblems.isDiskFull(failure)) {
            return LocalProblems.diskFull(folder).causedBy(failure);
        }
        return DISK_FAILURE.matcher(failure.state()).matches()
                ? ProblemCode.LOCAL_FILE
                        .exception("The journal in %s cannot be used. Check its disk, and try again.", folder)
                        .causedBy(failure)
                : failure;
    }

    @Override
    public void close() {
        try (derby) {
            disconnect();
        }
    }

    private void disconnect() {
        try {
            if (sql != null) {
                sql.close();
            }
        } catch (DatabaseException e) {
            LoggerFactory.getLogger(JournalConnection.class).debug("The connection was already broken", e);
        }
        sql = null;
    }
}
