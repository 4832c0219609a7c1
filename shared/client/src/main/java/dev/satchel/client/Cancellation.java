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

    /** A cancellation that nobody else can trigger, for a call that must run to its end. */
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

    /** Sleeps for {@code time}, and throws as soon as it is cancelled. */
    public void pause(Duration time) {
        try {
            if (!cancelled.await(time.toNanos(), TimeUnit.NANOSECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            // The interrupt flag is not restored: Derby would close the journal's connection on this thread's next
            // call.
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
