package dev.satchel.server.catalog;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.sql.DatabaseException;
import dev.satchel.storage.sql.DerbyDatabase;
import dev.satchel.storage.sql.SchemaMigrations;
import dev.satchel.storage.sql.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The embedded catalog. Readers share it and a writer has it alone: Derby's readers wait for writers in any case, and
 * its own locks would deadlock between an index and its table.
 */
public final class DerbyCatalog implements Catalog {
    private static final Logger LOG = LoggerFactory.getLogger(DerbyCatalog.class);
    private static final SchemaMigrations MIGRATIONS = new SchemaMigrations("catalog", DerbyCatalog.class, "derby-", 2);
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);
    private static final Duration LONGEST_STALL = Duration.ofMinutes(2);
    private static final int MAX_IDLE = 8;

    private final DerbyDatabase derby;
    private final ReadWriteLock access = new ReentrantReadWriteLock(true);
    private final BlockingDeque<Sql> idle = new LinkedBlockingDeque<>(MAX_IDLE);
    private final Set<Sql> busy = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    private DerbyCatalog(DerbyDatabase derby) {
        this.derby = derby;
    }

    /** Boots the catalog in {@code folder}, making it if there is none. */
    public static DerbyCatalog open(Path folder) {
        DerbyCatalog catalog = new DerbyCatalog(DerbyDatabase.open(folder));
        try {
            Sql sql = catalog.connect();
            catalog.idle.add(sql);
            MIGRATIONS.applyTo(sql);
            return catalog;
        } catch (RuntimeException e) {
            catalog.close();
            throw e;
        }
    }

    @Override
    public <T> T read(Function<CatalogTables, T> work) {
        return locked(access.readLock(), work);
    }

    @Override
    public <T> T write(Function<CatalogTables, T> work) {
        return locked(access.writeLock(), work);
    }

    @Override
    public <T> T snapshot(Function<CatalogTables, T> work) {
        return read(work);
    }

    @Override
    public void check() {
        check(LONGEST_STALL);
    }

    /** A catalog that is busy with a long commit is healthy, as long as that goes from statement to statement. */
    void check(Duration longestStall) {
        if (busy.stream().anyMatch(sql -> sql.isStalled(longestStall))) {
            throw ProblemCode.UNAVAILABLE.exception(
                    "The server's catalog is stuck in a transaction. Ask its operator to restart the server.");
        }
        if (access.readLock().tryLock()) {
            try {
                run(tables -> tables.revisions().state());
            } finally {
                access.readLock().unlock();
            }
        }
    }

    @Override
    public void close() {
        access.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                discardIdle();
                derby.close();
            }
        } finally {
            access.writeLock().unlock();
        }
    }

    private <T> T locked(Lock lock, Function<CatalogTables, T> work) {
        try {
            if (!lock.tryLock(MAX_WAIT.toSeconds(), TimeUnit.SECONDS)) {
                throw CatalogProblems.busy();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw stopping().causedBy(e);
        }
        try {
            return run(work);
        } finally {
            lock.unlock();
        }
    }

    private <T> T run(Function<CatalogTables, T> work) {
        if (closed) {
            throw stopping();
        }
        Sql sql = Objects.requireNonNullElseGet(idle.pollFirst(), this::connect);
        boolean sound = true;
        busy.add(sql);
        try {
            return sql.inTransaction(same -> work.apply(new CatalogTables(same)));
        } catch (DatabaseException e) {
            // Derby shuts a database down when its disk fails. A new connection boots it again.
            sound = false;
            discardIdle();
            throw CatalogProblems.of(e);
        } catch (Error e) {
            // It may have struck inside Derby, and left the connection in any state.
            sound = false;
            throw e;
        } finally {
            busy.remove(sql);
            if (!sound || !idle.offerFirst(sql)) {
                discard(sql);
            }
        }
    }

    private Sql connect() {
        try {
            return new Sql(derby.connect());
        } catch (SQLException e) {
            throw CatalogProblems.of(new DatabaseException(e));
        }
    }

    private void discardIdle() {
        for (Sql sql = idle.poll(); sql != null; sql = idle.poll()) {
            discard(sql);
        }
    }

    private static void discard(Sql sql) {
        try {
            sql.close();
        } catch (DatabaseException e) {
            LOG.debug("A connection was already broken", e);
        }
    }

    private static SatchelException stopping() {
        return ProblemCode.UNAVAILABLE.exception("The server is stopping. Try again shortly.");
    }
}
