package dev.satchel.client.platform.link;

/**
 * The rate at which a transfer adds next to no delay to a link. Even one TCP connection fills the queue at the bottleneck, so
 * the rate itself is lowered whenever the round trip grows. It has no clock: each time is given, in nanoseconds.
 */
final class GentleRate {
    /** The delay that a call does not notice. */
    private static final long TOLERATED = 20_000_000;

    private static final double LEAST = 8 << 10;

    private double bytesPerSecond = 8 * LEAST;
    private boolean starting = true;
    private long shortest = Long.MAX_VALUE;
    private long previous;
    private long probedAt;
    private long bytesSinceProbe;
    private long paidUntil;

    GentleRate(long now) {
        probedAt = now;
        paidUntil = now;
    }

    /** Returns how long to wait before so many bytes move. */
    synchronized long delayFor(int bytes, long now) {
        bytesSinceProbe += bytes;
        long start = paidUntil - now > 0 ? paidUntil : now;
        paidUntil = start + (long) (bytes * 1e9 / bytesPerSecond);
        return start - now;
    }

    synchronized void roundTrip(long nanos, long now) {
        shortest = Math.min(shortest, nanos);
        // One long round trip may be a lost packet.
        long queued = Math.min(nanos, previous) - shortest;
        previous = nanos;
        double used = bytesSinceProbe * 1e9 / Math.max(1, now - probedAt);
        if (queued > TOLERATED) {
            starting = false;
            bytesPerSecond = Math.max(LEAST, bytesPerSecond * 0.8);
        } else if (used > bytesPerSecond / 2 && nanos - shortest < TOLERATED / 2) {
            bytesPerSecond *= starting ? 1.25 : 1.02;
        }
        bytesSinceProbe = 0;
        probedAt = now;
    }

    synchronized double bytesPerSecond() {
        return bytesPerSecond;
    }
}
