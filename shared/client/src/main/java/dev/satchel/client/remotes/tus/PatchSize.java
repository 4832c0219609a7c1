package dev.satchel.client.remotes.tus;

import java.time.Duration;

/** Fits a PATCH to the link: a few seconds' worth, and no more than a proxy lets through. Safe from any thread. */
final class PatchSize {
    private static final int MODEST = 1_000_000;
    private static final int LEAST = 16 << 10;
    private static final Duration QUICK = Duration.ofSeconds(1);
    private static final Duration SLOW = Duration.ofSeconds(4);

    private int bytes = MODEST;
    private int cap = 16 << 20;

    synchronized int bytes() {
        return Math.min(bytes, cap);
    }

    synchronized void passed(int size, Duration took) {
        if (took.compareTo(SLOW) > 0) {
            bytes = Math.max(LEAST, size / 2);
        } else if (took.compareTo(QUICK) < 0) {
            bytes = Math.max(bytes, 2 * size);
        }
    }

    /** A proxy may hang up on a large request in place of refusing it. */
    synchronized void broke() {
        bytes = Math.min(bytes, MODEST);
    }

    /** Returns whether a smaller one is worth a try. */
    synchronized boolean refused(int size) {
        cap = Math.max(LEAST, Math.min(cap, size > MODEST ? MODEST : size / 2));
        return size > LEAST;
    }
}
