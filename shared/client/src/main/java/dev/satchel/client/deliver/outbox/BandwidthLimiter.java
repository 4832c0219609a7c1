package dev.satchel.client.deliver.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Holds all transfers together to the limit in the settings. */
@Singleton
final class BandwidthLimiter {
    /** How much unused time may be made up for, so that a thread that wakes late does not lower the rate. */
    private static final long SLACK_NANOS = 50_000_000;

    private final Settings settings;
    private long paidUntil = System.nanoTime();

    @Inject
    BandwidthLimiter(Settings settings) {
        this.settings = settings;
    }

    void take(int bytes, Cancellation cancellation) {
        long rate = settings.get(OutboxSettings.BANDWIDTH);
        if (rate > 0) {
            cancellation.pause(book(bytes * 1_000_000_000L / rate));
        }
    }

    private synchronized Duration book(long nanos) {
        long now = System.nanoTime();
        if (now - paidUntil > SLACK_NANOS) {
            paidUntil = now - SLACK_NANOS;
        }
        paidUntil += nanos;
        return Duration.ofNanos(paidUntil - now);
    }
}
