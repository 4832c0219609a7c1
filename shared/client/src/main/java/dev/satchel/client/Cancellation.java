package dev.satchel.client;

import dev.satchel.protocol.ProblemCode;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Asks work on another thread to stop. The work ends with {@link ProblemCode#CANCELLED}. */
public final class Cancellation {
    private final CountDownLatch cancelled = new CountDownLatch(1);
    private final Set<Runnable> callbacks = ConcurrentHashMap.newKeySet();

    /** Ends an {@link #onCancel}. */
    public interface Registration extends AutoCloseable {
        @Override
        void close();
    }

    /** One that nobody else holds, for a call that is to run to its end. */
    public static Cancellation never() {
        return new Cancellation();
    }

    public void cancel() {
        cancelled.countDown();
        callbacks.forEach(this::runOnce);
    }

    public boolean isCancelled() {
        return cancelled.getCount() == 0;
    }

    /** Throws if it has been cancelled. */
    public void check() {
        if (isCancelled()) {
            throw ProblemCode.CANCELLED.exception("It was stopped before it had finished.");
        }
    }

    /** Runs {@code callback} once, on the thread that cancels, or now if that has happened. It must not block. */
    public Registration onCancel(Runnable callback) {
        Runnable distinct = () -> callback.run();
        callbacks.add(distinct);
        if (isCancelled()) {
            runOnce(distinct);
        }
        return () -> callbacks.remove(distinct);
    }

    /** Lets {@code time} pass, and throws as soon as it is cancelled. */
    public void pause(Duration time) {
        try {
            if (!cancelled.await(time.toNanos(), TimeUnit.NANOSECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            // The flag is not set again, as it would close the journal under this thread.
            cancel();
        }
        check();
    }

    private void runOnce(Runnable callback) {
        if (callbacks.remove(callback)) {
            callback.run();
        }
    }
}
