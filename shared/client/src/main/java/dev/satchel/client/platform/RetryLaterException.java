package dev.satchel.client.platform;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.SatchelException;
import java.time.Duration;

/** The remote cannot serve now, and has said when to come back. */
public final class RetryLaterException extends SatchelException {
    private final Duration delay;

    public RetryLaterException(Problem problem, Duration delay) {
        super(problem, null);
        this.delay = delay;
    }

    public Duration delay() {
        return delay;
    }
}
