package dev.satchel.client.deliver.outbox;

import dev.satchel.client.platform.DaemonThreads;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The system's latest answer about its connection. It is asked on another thread, and only when someone wants to know. */
final class ConnectionCostCache {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionCostCache.class);
    static final Duration LIFETIME = Duration.ofSeconds(30);

    /** What is known of the connection. */
    enum Answer {
        METERED,
        UNMETERED,
        /** The system is being asked. */
        PENDING
    }

    private final ConnectionCost cost;
    private final Clock clock;
    private final Executor threads;
    private Answer answer = Answer.UNMETERED;
    private Instant answered = Instant.EPOCH;

    @Inject
    ConnectionCostCache(ConnectionCost cost, Clock clock) {
        this(
                cost,
                clock,
                question -> DaemonThreads.named("connection-cost")
                        .newThread(question)
                        .start());
    }

    ConnectionCostCache(ConnectionCost cost, Clock clock, Executor threads) {
        this.cost = cost;
        this.clock = clock;
        this.threads = threads;
    }

    /** Never waits. An old answer is not given, as the computer may be on another network by now. */
    synchronized Answer get() {
        if (answer != Answer.PENDING
                && Duration.between(answered, clock.instant()).abs().compareTo(LIFETIME) >= 0) {
            answer = Answer.PENDING;
            threads.execute(this::ask);
        }
        return answer;
    }

    private void ask() {
        boolean metered = false;
        try {
            metered = cost.isMetered();
        } catch (RuntimeException e) {
            LOG.warn("The system could not be asked whether the connection is metered", e);
        } finally {
            store(metered);
        }
    }

    private synchronized void store(boolean metered) {
        answer = metered ? Answer.METERED : Answer.UNMETERED;
        answered = clock.instant();
    }
}
