package dev.satchel.storage.sql;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import org.apache.derby.iapi.jdbc.AutoloadedDriver;
import org.apache.derby.iapi.jdbc.JDBCBoot;
import org.apache.derby.iapi.services.monitor.Monitor;
import org.apache.derby.iapi.store.raw.log.LogFactory;
import org.apache.derby.shared.common.error.StandardException;
import org.apache.derby.shared.common.reference.Property;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One embedded Derby database, which only one process can have open. Never interrupt a thread that is using it: an
 * interrupt closes the connection.
 */
public final class DerbyDatabase implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DerbyDatabase.class);
    private static final String SHUT_DOWN = "08006";
    private static final String CANNOT_BOOT = "XJ040";
    private static final String BOOTED_ELSEWHERE = "XSDB6";
    private static final String LOG_FAILURE = "XSLA0";
    private static final String ACCEPT_LOSS = "accept-lost-log";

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
    private final LogEndFile logEnd;

    private DerbyDatabase(Path folder) {
        this.folder = folder;
        this.logEnd = new LogEndFile(folder);
    }

    /**
     * Boots the database in {@code folder}, creating it if there is none.
     *
     * @throws LostLogException having changed nothing
     */
    public static DerbyDatabase open(Path folder) {
        DerbyDatabase derby = new DerbyDatabase(folder.toAbsolutePath());
        try {
            DerbyCreation.ensure(derby.folder, () -> derby.connectTo("create").close());
            derby.connect().close();
        } catch (IOException e) {
            throw LocalProblems.of(folder, e);
        } catch (SQLException e) {
            throw derby.bootProblem(e);
        }
        return derby;
    }

    /** Boots the database again if it has shut down, as it does when its disk fails. */
    public synchronized Connection connect() throws SQLException {
        if (booted() == null) {
            checkLog();
        }
        Connection connection = connect(new Properties());
        if (connection.isReadOnly()) {
            // Derby boots read-only where it cannot write, and then shows old data, as it skips its recovery.
            connection.close();
            close();
            throw new SQLException("It cannot be written to", CANNOT_BOOT, writeFailure());
        }
        return notingCommits(connection);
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

    private @Nullable Object booted() {
        JDBCBoot.boot();
        return Monitor.findService(Property.DATABASE_MODULE, folder.toString());
    }

    private void checkLog() throws SQLException {
        try {
            if (Files.exists(folder.resolve(ACCEPT_LOSS))) {
                acceptLoss();
            } else if (DerbyCreation.isFinished(folder)) {
                DerbyLog log = new DerbyLog(folder);
                // Twice, as another process that has it open may have dropped an old file of the log just then.
                Optional<String> fault = log.fault(logEnd.read());
                if (fault.isPresent() && log.fault(logEnd.read()).isPresent()) {
                    throw new LostLogException(folder, fault.get());
                }
            }
        } catch (IOException e) {
            throw new SQLException("Its log cannot be read: " + e, CANNOT_BOOT, e);
        }
    }

    /** Derby goes on from the gap and leaves the files after it, which would look like a new loss at each start. */
    private void acceptLoss() throws IOException, SQLException {
        connect(new Properties()).close();
        close();
        LOG.warn("The database in {} is opened without the changes that its log has lost", folder);
        new DerbyLog(folder).setAsideFilesAfterEnd();
        logEnd.forget();
        Files.delete(folder.resolve(ACCEPT_LOSS));
        DurableFiles.forceFolder(folder);
    }

    private Connection notingCommits(Connection connection) throws SQLException {
        Object database = booted();
        LogFactory log;
        try {
            log = database == null ? null : (LogFactory) Monitor.findServiceModule(database, LogFactory.MODULE);
        } catch (StandardException e) {
            throw new SQLException("It has shut down", SHUT_DOWN, e);
        }
        if (log == null) {
            throw new SQLException("It has shut down", SHUT_DOWN);
        }
        InvocationHandler handler = (proxy, method, arguments) -> {
            try {
                Object result = method.invoke(connection, arguments);
                if (method.getName().equals("commit")) {
                    logEnd.note(log::getFirstUnflushedInstantAsLong);
                }
                return result;
            } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
            } catch (IOException e) {
                throw new SQLException("The commit could not be forced to the disk", LOG_FAILURE, e);
            }
        };
        return (Connection) Proxy.newProxyInstance(
                DerbyDatabase.class.getClassLoader(), new Class<?>[] {Connection.class}, handler);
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
        Connection connection = new AutoloadedDriver().connect("jdbc:derby:", attributes);
        if (connection == null) {
            // Derby takes what stands before a colon for the name of a protocol.
            throw ProblemCode.LOCAL_FILE.exception(
                    "A database cannot be kept in %s, because that path has a colon. Use a folder without one.",
                    folder);
        }
        return connection;
    }

    /** Tries a write to learn the system's reason, which Derby does not report. */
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

    /** The log no longer holds all that was committed, so the database would open at an earlier state. */
    public static final class LostLogException extends SatchelException {
        private static final String MESSAGE = "The database in %s has lost part of its log, which holds its newest"
                + " changes: %s. It was not opened, and nothing in it was changed. Put back the files of its log folder,"
                + " or restore a backup. To go on without those changes, copy the database elsewhere first, and then"
                + " make an empty file %s.";

        private LostLogException(Path folder, String fault) {
            super(
                    new Problem(ProblemCode.LOCAL_FILE, MESSAGE.formatted(folder, fault, folder.resolve(ACCEPT_LOSS))),
                    null);
        }
    }

    /** Another process has the database open. */
    public static final class InUseException extends SatchelException {
        InUseException(Path folder) {
            super(new Problem(ProblemCode.LOCAL_FILE, "Another Satchel is using " + folder + ". Stop it first."), null);
        }
    }
}
