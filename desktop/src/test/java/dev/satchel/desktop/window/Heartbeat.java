package dev.satchel.desktop.window;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/** Asks the JavaFX thread for a moment, over and over, and notes the longest that it had to wait. */
final class Heartbeat implements AutoCloseable {
    private final AtomicLong longest = new AtomicLong();
    private long answered = System.nanoTime();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Future<?> beats = timer.scheduleWithFixedDelay(this::beat, 0, 2, MILLISECONDS);

    /** The longest wait since the last call, pauses of the garbage collector included. */
    Duration takeLongest() {
        return Duration.ofNanos(longest.getAndSet(0));
    }

    @Override
    public void close() {
        beats.cancel(false);
        timer.shutdown();
    }

    private void beat() {
        Fx.run(() -> {});
        long now = System.nanoTime();
        longest.accumulateAndGet(now - answered, Math::max);
        answered = now;
    }
}
