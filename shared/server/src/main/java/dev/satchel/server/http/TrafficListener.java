package dev.satchel.server.http;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Hears of every request, on its own thread. */
public interface TrafficListener {
    void began();

    /**
     * Follows each {@link #began}.
     *
     * @param route null if none fitted
     * @param status 0 if the reply was broken off
     */
    void ended(@Nullable Route route, int status, Duration took, long bytesIn, long bytesOut);
}
