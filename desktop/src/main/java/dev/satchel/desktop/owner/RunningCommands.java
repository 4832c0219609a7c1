package dev.satchel.desktop.owner;

import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The commands that are running in the owner. */
final class RunningCommands {
    private static final Logger LOG = LoggerFactory.getLogger(RunningCommands.class);

    private final Set<CompletableFuture<StopReason>> stops = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean admitting = true;

    /** Admits the command that {@code stop} would end, unless the owner is ending. */
    synchronized boolean enter(CompletableFuture<StopReason> stop) {
        return admitting && stops.add(stop);
    }

    @SuppressWarnings("CollectionUndefinedEquality") // The set goes by identity.
    synchronized void leave(CompletableFuture<StopReason> stop) {
        stops.remove(stop);
        notifyAll();
    }

    /** Admits no more commands, gives the running ones {@code grace}, and then stops them for a hand-over. */
    void end(Duration grace, Duration patience) {
        awaitNone(grace).forEach(stop -> stop.complete(StopReason.HANDED_OVER));
        int stuck = awaitNone(patience).size();
        if (stuck > 0) {
            LOG.warn("{} commands did not stop in time, and are cut off", stuck);
        }
    }

    private synchronized List<CompletableFuture<StopReason>> awaitNone(Duration limit) {
        admitting = false;
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            while (!stops.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return List.copyOf(stops);
    }
}
