package dev.satchel.storage.sql;

import static java.nio.file.StandardOpenOption.CREATE;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.derby.iapi.jdbc.AutoloadedDriver;
import org.apache.derby.iapi.jdbc.JDBCBoot;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One embedded Derby database, which only one process can have open. Never interrupt a thread that is using it: an
 * interrupt closes the connection.
 */
public final class Derby implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Derby.class);
    private static final String SHUT_DOWN = "08006";
    private static final String CANNOT_BOOT = "XJ040";
    private static final String BOOTED_ELSEWHERE = "XSDB6";

    static {
        // Otherwise derby.log lands in the working folder. What matters in it also comes as an exception.
        System.setProperty("derby.stream.error.method", "java.io.Writer.nullWriter");
        // Each buffer of the log is one forced write, and each new file of it several.
        tune("logBufferSize", 512 << 10);
        tune("logSwitchInterval", 4 << 20);
        tune("checkpointInterval", 32 << 20);
        // At most an eighth of the heap, as a page is up to 32 KiB.
        tune("pageCacheSize", Math.max(1000, Math.min(4000, Runtime.getRuntime().maxMemory() / (8 * (32 << 10)))));
    }

    private final Path folder;

    private Derby(Path folder) {
        this.folder = folder;
    }

    /** Boots the database in {@code folder}, creating it if there is none. */
    public static Derby open(Path folder) {
        Derby derby = new Derby(folder.toAbsolutePath());
        try {
            derby.boot();
        } catch (IOException e) {
            throw LocalProblems.of(folder, e);
        } catch (SQLException e) {
            throw derby.bootProblem(e);
        }
        return derby;
    }

    public Connection connect() throws SQLException {
        Connection connection = connect(new Properties());
        if (connection.isReadOnly()) {
            // Derby boots read-only where it cannot write, and then shows old data, as it skips its recovery.
            connection.close();
            close();
            throw new SQLException("It cannot be written to", CANNOT_BOOT, writeFailure());
        }
        return connection;
    }

    @Override
    public void close() {
        try {
            connectTo("shutdown").close();
        } catch (SQLException e) {
            if (!SHUT_DOWN.equals(e.getSQLState())) {
                LOG.warn("The database in {} did not shut down cleanly, and will recover at its next start", folder, e);
            }
        }
    }

    private static void tune(String property, Object value) {
        System.getProperties().putIfAbsent("derby.storage." + property, value.toString());
    }

    private void boot() throws IOException, SQLException {
        // Derby cannot boot what it was killed while creating, so a marker tells that apart from a damaged database.
        Path creating = folder.resolveSibling(folder.getFileName() + ".creating");
        if (Files.exists(folder) && !Files.exists(creating)) {
            connect().close();
            return;
        }
        DurableFiles.replace(creating, new byte[0]);
        DurableFiles.deleteTree(folder);
        connectTo("create").close();
        Files.delete(creating);
        DurableFiles.forceFolderOf(creating);
    }

    private Connection connectTo(String action) throws SQLException {
        Properties attributes = new Properties();
        attributes.setProperty(action, "true");
        return connect(attributes);
    }

    private Connection connect(Properties attributes) throws SQLException {
        // As an attribute, the name may hold a semicolon, which would break the URL.
        attributes.setProperty("databaseName", folder.toString());
        // After some failures of a disk the whole engine shuts down, and the driver does not start it again.
        JDBCBoot.boot();
        return new AutoloadedDriver().connect("jdbc:derby:", attributes);
    }

    /** The system's reason, which Derby keeps to itself. */
    private @Nullable IOException writeFailure() {
        try (OutputStream probe =
                Files.newOutputStream(folder.resolve("probe"), CREATE, StandardOpenOption.DELETE_ON_CLOSE)) {
            probe.write(new byte[16 << 10]);
            return null;
        } catch (IOException e) {
            return e;
        }
    }

    private SatchelException bootProblem(SQLException failure) {
        if (LocalProblems.isDiskFull(failure)) {
            return LocalProblems.diskFull(folder).causedBy(failure);
        }
        SQLException root = failure;
        for (SQLException link = failure; link != null; link = link.getNextException()) {
            if (BOOTED_ELSEWHERE.equals(link.getSQLState())) {
                return new InUseException(folder);
            }
            root = link;
        }
        return ProblemCode.LOCAL_FILE
                .exception(
                        "The database in %s cannot be opened (%s). Check the disk and the folder's permissions.",
                        folder, root.getMessage())
                .causedBy(failure);
    }

    /** Another process has the database open. */
    public static final class InUseException extends SatchelException {
        private InUseException(Path folder) {
            super(new Problem(ProblemCode.LOCAL_FILE, "Another Satchel is using " + folder + ". Stop it first."), null);
        }
    }
}
