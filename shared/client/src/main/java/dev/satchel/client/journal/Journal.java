package dev.satchel.client.journal;

import dev.satchel.client.Home;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.sql.DatabaseException;
import dev.satchel.storage.sql.Derby;
import dev.satchel.storage.sql.Migrations;
import dev.satchel.storage.sql.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;

/** The journal's one connection. Work on it is serial, and what a {@link #write} did is on disk when it returns. */
public final class Journal implements AutoCloseable {
    private static final Migrations MIGRATIONS = new Migrations("journal", Journal.class, "journal-", 1);

    private final Path folder;
    private final Derby derby;
    private final Sql sql;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final List<Runnable> afterwards = new ArrayList<>();
    private boolean closed;

    private Journal(Path folder, Derby derby, Sql sql) {
        this.folder = folder;
        this.derby = derby;
        this.sql = sql;
    }

    public static Journal open(Home home) {
        Path folder = home.folder().resolve("journal");
        Derby derby = Derby.open(folder);
        try {
            Sql sql = new Sql(derby.connect());
            MIGRATIONS.applyTo(sql);
            return new Journal(folder, derby, sql);
        } catch (SQLException e) {
            derby.close();
            throw new DatabaseException(e);
        } catch (RuntimeException e) {
            derby.close();
            throw e;
        }
    }

    /** Makes all that {@code work} does to the journal one write: whole or not at all. Writes may nest. */
    public void write(Runnable work) {
        change(unused -> work.run());
    }

    /** Runs {@code action} once the write that this thread is in has reached the disk and let others in. */
    public void afterWrite(Runnable action) {
        change(unused -> afterwards.add(action));
    }

    @Override
    public void close() {
        lock.lock();
        try {
            if (!closed) {
                closed = true;
                try (derby) {
                    sql.close();
                }
            }
        } finally {
            lock.unlock();
        }
    }

    void change(Consumer<Sql> work) {
        boolean unused = call(same -> {
            work.accept(same);
            return true;
        });
    }

    <T> T call(Function<Sql, T> work) {
        if (lock.isHeldByCurrentThread()) {
            return work.apply(sql);
        }
        T result;
        List<Runnable> actions;
        lock.lock();
        try {
            if (closed) {
                throw ProblemCode.CANCELLED.exception("Satchel is closing. Try again once it has started.");
            }
            result = sql.inTransaction(work);
            actions = List.copyOf(afterwards);
        } catch (DatabaseException e) {
            throw LocalProblems.isDiskFull(e) ? LocalProblems.diskFull(folder).causedBy(e) : e;
        } finally {
            afterwards.clear();
            lock.unlock();
        }
        actions.forEach(Runnable::run);
        return result;
    }
}
