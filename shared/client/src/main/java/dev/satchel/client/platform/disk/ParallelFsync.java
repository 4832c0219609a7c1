package dev.satchel.client.platform.disk;

import dev.satchel.client.platform.DaemonThreads;
import java.nio.file.Path;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs fsyncs, and other work that waits for the disk, on many threads at once, so that a file system can combine them
 * into a few writes of its journal. Idle threads end by themselves.
 */
final class ParallelFsync {
    private static final int THREADS = 32;

    /** Each waiting task may hold a file open. */
    private static final int BACKLOG = 192;

    private final Semaphore room = new Semaphore(BACKLOG, true);
    private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS, THREADS, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), DaemonThreads.named("satchel-force"));

    ParallelFsync() {
        threads.allowCoreThreadTimeOut(true);
    }

    /** Waits while the backlog is full. */
    void submit(Path subject, LocalIo.Action action) {
        room.acquireUninterruptibly();
        threads.execute(() -> {
            try {
                LocalIo.run(subject, action);
            } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
            } finally {
                room.release();
            }
        });
    }

    /** Throws the first failure so far. */
    void check() {
        RuntimeException first = failure.get();
        if (first != null) {
            throw first;
        }
    }

    /** Waits for all that was submitted, then throws and forgets the first failure. */
    void await() {
        room.acquireUninterruptibly(BACKLOG);
        room.release(BACKLOG);
        RuntimeException first = failure.getAndSet(null);
        if (first != null) {
            throw first;
        }
    }
}
