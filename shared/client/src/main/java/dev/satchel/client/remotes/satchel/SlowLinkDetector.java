package dev.satchel.client.remotes.satchel;

import java.util.function.LongSupplier;

/** Tells whether one direction of a link is so slow that compressing saves time. Safe from any thread. */
final class SlowLinkDetector {
    /** Bytes a second. Above this, content that shrinks fivefold would keep a core busy with zstd. */
    private static final long FAST = 32 << 20;

    private static final long MEASURE_NANOS = 400_000_000;

    private final boolean local;
    private boolean slow = true;
    private int requests;
    private long countedTo;
    private long busyNanos;
    private long bytes;

    /** A {@code local} link, to the embedded server, is never slow. Any other is, until it has shown otherwise. */
    SlowLinkDetector(boolean local) {
        this.local = local;
    }

    synchronized boolean isSlow() {
        return slow && !local;
    }

    /** Times a request, which returns how many bytes it has moved over the wire. */
    void measure(LongSupplier request) {
        count(1, 0);
        long moved = 0;
        try {
            moved = request.getAsLong();
        } finally {
            count(-1, moved);
        }
    }

    /** Only time with a request under way counts, so that a slow disk is not taken for a slow link. */
    private synchronized void count(int moreRequests, long moved) {
        long now = System.nanoTime();
        busyNanos += requests > 0 ? now - countedTo : 0;
        countedTo = now;
        requests += moreRequests;
        bytes += moved;
        if (moved > 0 && busyNanos >= MEASURE_NANOS) {
            slow = bytes * 1e9 / busyNanos < FAST;
            // Requests end in bursts, so half of the past is kept.
            bytes /= 2;
            busyNanos /= 2;
        }
    }
}
