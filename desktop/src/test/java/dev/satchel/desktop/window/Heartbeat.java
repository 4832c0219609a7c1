package dev.satchel.desktop.window;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/** Asks the JavaFX thread for a moment, over and over, and notes the longest time between two answers. */
final class Heartbeat implements AutoCloseable {
    private final AtomicLong longest = new AtomicLong();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(Thread::new);
    private final Future<?> beats;
    private long answered = System.nanoTime();

    Heartbeat() {
        beats = timer.scheduleWithFixedDelay(this::beat, 0, 2, MILLISECONDS);
    }

    /** Since the last call, and by the clock: so with the collector's pauses, and time that the system gave to others. */
    Duration takeLongestHold() {
        return Duration.ofNanos(longest.getAndSet(0));
    }

    @Override
    public void close() {
        beats.cancel(false);
        timer.shutdown();
    }

    private void beat() {
        long now = Fx.get(System::nanoTime);
        longest.accumulateAndGet(now - answered, Math::max);
        answered = now;
    }
}
