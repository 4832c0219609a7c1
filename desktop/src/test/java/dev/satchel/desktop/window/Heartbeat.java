package dev.satchel.desktop.window;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/** Asks the JavaFX thread for a moment, over and over, and notes the longest time between two answers. */
final class Heartbeat implements AutoCloseable {
    /**
     * @param held by the clock, so with pauses of the garbage collector and time that the system gave to others
     * @param working the processor time of the thread itself
     */
    record Longest(Duration held, Duration working) {}

    private final AtomicLong held = new AtomicLong();
    private final AtomicLong working = new AtomicLong();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Future<?> beats;
    private long clock = System.nanoTime();
    private long processor = processorTime();

    Heartbeat() {
        beats = timer.scheduleWithFixedDelay(this::beat, 0, 2, MILLISECONDS);
    }

    /** Since the last call. */
    Longest take() {
        return new Longest(Duration.ofNanos(held.getAndSet(0)), Duration.ofNanos(working.getAndSet(0)));
    }

    @Override
    public void close() {
        beats.cancel(false);
        timer.shutdown();
    }

    private void beat() {
        long used = processorTime();
        long now = System.nanoTime();
        held.accumulateAndGet(now - clock, Math::max);
        working.accumulateAndGet(used - processor, Math::max);
        clock = now;
        processor = used;
    }

    private static long processorTime() {
        return Fx.get(ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime);
    }
}
