package dev.satchel.client.platform;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** When a transaction is due for its next attempt. Times are by {@link System#nanoTime}. */
public final class RetryBackoff {
    private static final long FIRST_WAIT_NANOS = 250_000_000;

    private int failures;
    private int corruptions;
    private long due = System.nanoTime();
    private boolean asked;
    private long mostConfirmed;
    private OptionalLong lastGain = OptionalLong.empty();

    /** Records progress. Confirming more bytes than ever before resets the backoff. */
    public synchronized void reached(long confirmed, long time) {
        if (confirmed > mostConfirmed) {
            mostConfirmed = confirmed;
            lastGain = OptionalLong.of(time);
            failures = 0;
            corruptions = 0;
        }
    }

    /** Sets the baseline: bytes that were confirmed before this process tried do not count as progress. */
    public synchronized void begin(long confirmed) {
        mostConfirmed = confirmed;
    }

    /** Counts an attempt that met damaged content, and returns how many have since the last progress. */
    public synchronized int corrupted() {
        return ++corruptions;
    }

    /** @param retryAfter what the remote asked for, if anything */
    public synchronized void failed(Duration longest, @Nullable Duration retryAfter) {
        long ceiling =
                Math.max(FIRST_WAIT_NANOS, Math.min(longest.toNanos(), FIRST_WAIT_NANOS << Math.min(failures, 20)));
        // Jitter keeps clients that lost one server together from coming back together.
        long wait = ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling);
        asked = retryAfter != null;
        due = System.nanoTime()
                + (retryAfter == null ? wait : Math.max(wait, Math.min(retryAfter.toSeconds(), 3600) * 1_000_000_000L));
        failures++;
    }

    /** Makes it due now, unless the remote has asked for the wait. */
    public synchronized void hurry() {
        if (!asked) {
            failures = 0;
            corruptions = 0;
            due = System.nanoTime();
        }
    }

    /** Makes it due now, whatever the last remote asked for. */
    public synchronized void reset() {
        asked = false;
        hurry();
    }

    public synchronized Duration left() {
        return Duration.ofNanos(Math.max(0, due - System.nanoTime()));
    }

    /** Whether a command that has waited since {@code start}, and must report an outage in 15 s, should retry. */
    public synchronized boolean isWorthAwaiting(long start) {
        boolean gained = lastGain.isPresent() && lastGain.getAsLong() - start > 0;
        Duration patience = Duration.ofSeconds(asked ? 12 : gained ? 8 : 2);
        return due - (gained ? lastGain.getAsLong() : start) < patience.toNanos();
    }
}
