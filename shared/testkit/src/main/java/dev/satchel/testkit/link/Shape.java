package dev.satchel.testkit.link;

import java.time.Duration;

/**
 * The speed of a link, the same in both directions.
 *
 * @param bytesPerSecond shared by all connections; 0 for no limit
 * @param delay one way, so half the round trip
 * @param window how many bytes one connection may have under way in one direction
 */
public record Shape(long bytesPerSecond, Duration delay, int window) {
    public static final Shape UNLIMITED = of(0, Duration.ZERO);

    public static Shape of(long bytesPerSecond, Duration delay) {
        return new Shape(bytesPerSecond, delay, 6 << 20);
    }
}
