package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.upkeep.Watcher;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does a running server's upkeep in the background. It stops by a flag, since an interrupt would close Derby. */
public final class Schedule implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Schedule.class);
    private static final long LONGEST_PAUSE_MILLIS = 60_000;
    private static final long SHORTEST_PAUSE_MILLIS = 100;
    private static final long STOPPING_MILLIS = 10_000;

    private final Caretaker caretaker;
    private final Duration interval;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "upkeep");

    /** {@code interval} is the time between sweeps. */
    public Schedule(Caretaker caretaker, Duration interval) {
        this.caretaker = caretaker;
        this.interval = interval;
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        stopped.countDown();
        try {
            thread.join(STOPPING_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        long pause = Math.max(SHORTEST_PAUSE_MILLIS, Math.min(interval.toMillis(), LONGEST_PAUSE_MILLIS));
        try {
            while (!stopped.await(pause, TimeUnit.MILLISECONDS)) {
                round();
            }
        } catch (InterruptedException e) {
            LOG.warn("Upkeep was interrupted, and rests until the server is started again");
        }
    }

    private void round() {
        try {
            caretaker.routine(interval, new Logging()).ifPresent(report -> LOG.info("Swept: {}", report));
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.CANCELLED) {
                LOG.warn("Upkeep stopped early: {}", e.getMessage());
            }
        } catch (RuntimeException e) {
            LOG.error("Upkeep failed", e);
        }
    }

    private final class Logging implements Watcher {
        @Override
        public void progress(String counted, long count) {
            if (stopped.getCount() == 0) {
                throw ProblemCode.CANCELLED.exception("The server is stopping.");
            }
        }

        @Override
        public void fault(String sentence) {
            LOG.warn("{}", sentence);
        }
    }
}
