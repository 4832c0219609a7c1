package dev.satchel.client.deliver.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.RetryBackoff;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** Lets one thread at a time work on a transaction, and remembers when it is to be tried next. */
final class TransactionLock {
    private static final Duration POLL = Duration.ofMillis(20);

    private final ReentrantLock lock = new ReentrantLock(true);
    private final AtomicInteger stopRequests = new AtomicInteger();
    private final Set<Cancellation> work = ConcurrentHashMap.newKeySet();

    final RetryBackoff backoff = new RetryBackoff();
    /** Held while the private copy is made, which may go on beside an attempt. */
    final ReentrantLock copying = new ReentrantLock();

    /** Runs {@code attempt} under the lock. If another thread holds the lock, this only waits until it is free. */
    void attemptOrAwait(Cancellation caller, Consumer<Cancellation> attempt) {
        if (lock.hasQueuedThreads() || !lock.tryLock()) {
            while (lock.isLocked()) {
                caller.pause(POLL);
            }
            return;
        }
        try {
            runCancellable(caller, attempt);
        } finally {
            lock.unlock();
        }
    }

    /** Runs {@code task} with a cancellation that both the caller and {@link #stopAndRun} can trigger. */
    void runCancellable(Cancellation caller, Consumer<Cancellation> task) {
        Cancellation own = new Cancellation();
        work.add(own);
        try (Cancellation.Registration link = caller.onCancel(own::cancel)) {
            if (stopRequests.get() == 0) {
                task.accept(own);
            }
        } finally {
            work.remove(own);
        }
    }

    /** Cancels the running attempt and copy, waits for them, and runs {@code action} before any new one starts. */
    void stopAndRun(Runnable action) {
        stopRequests.incrementAndGet();
        work.forEach(Cancellation::cancel);
        lock.lock();
        copying.lock();
        try {
            action.run();
        } finally {
            stopRequests.decrementAndGet();
            copying.unlock();
            lock.unlock();
        }
    }
}
