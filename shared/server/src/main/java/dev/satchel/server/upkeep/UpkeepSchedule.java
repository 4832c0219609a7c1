package dev.satchel.server.upkeep;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.upkeep.UpkeepListener;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does a running server's upkeep in the background. It stops by a flag, since an interrupt would close Derby. */
public final class UpkeepSchedule implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(UpkeepSchedule.class);
    private static final long LONGEST_PAUSE_MILLIS = 60_000;
    private static final long SHORTEST_PAUSE_MILLIS = 100;
    private static final long STOPPING_MILLIS = 10_000;

    private final String name;
    private final Consumer<UpkeepListener> work;
    private final Duration interval;
    private final boolean atOnce;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Thread thread;
    private String lastFailure = "";

    /** For sweeping. {@code interval} is the time between sweeps. */
    public UpkeepSchedule(LocalUpkeep upkeep, Duration interval) {
        this(
                "upkeep",
                interval,
                false,
                listener -> upkeep.routine(interval, listener).ifPresent(report -> LOG.info("Swept: {}", report)));
    }

    /** For work that decides by itself whether it is due. It is asked once in {@code interval}, and at least once a minute. */
    public UpkeepSchedule(String name, Duration interval, boolean atOnce, Consumer<UpkeepListener> work) {
        this.name = name;
        this.work = work;
        this.interval = interval;
        this.atOnce = atOnce;
        this.thread = new Thread(this::run, name);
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
        if (atOnce) {
            round();
        }
        try {
            while (!stopped.await(pause, TimeUnit.MILLISECONDS)) {
                round();
            }
        } catch (InterruptedException e) {
            LOG.warn("The {} was interrupted, and rests until the server is started again", name);
        }
    }

    private void round() {
        try {
            work.accept(new Logging());
            lastFailure = "";
        } catch (SatchelException e) {
            String failure = e.problem().message();
            if (e.code() != ProblemCode.CANCELLED && !failure.equals(lastFailure)) {
                LOG.warn("The {} stopped early: {}", name, failure);
            }
            lastFailure = failure;
        } catch (RuntimeException e) {
            LOG.error("The {} failed", name, e);
        }
    }

    private final class Logging implements UpkeepListener {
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
