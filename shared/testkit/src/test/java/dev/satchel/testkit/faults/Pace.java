package dev.satchel.testkit.faults;

import static org.awaitility.Awaitility.await;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.testkit.process.Program;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.awaitility.core.ConditionTimeoutException;

/** Lets users work only while a fault waits for them, and carries the first failure of any thread to all. */
final class Pace {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private final AtomicInteger turns = new AtomicInteger();
    private final Map<String, Integer> counts = new ConcurrentSkipListMap<>();
    private volatile boolean wanted;
    private volatile boolean over;

    CompletableFuture<Void> begin(String name, Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task, name).start())
                .whenComplete((done, thrown) -> failure.compareAndSet(null, thrown == null ? null : thrown.getCause()));
    }

    /** Waits until a user may begin something, and returns false once the run is over. */
    boolean nextTurn() {
        until("a turn", () -> wanted || over);
        turns.incrementAndGet();
        return !over;
    }

    /** Lets users work until the condition holds, and returns false if many turns have gone by without that. */
    boolean workUntil(BooleanSupplier condition) {
        int last = turns.get() + 60;
        wanted = true;
        until("users to get on", () -> condition.getAsBoolean() || turns.get() > last);
        wanted = false;
        return condition.getAsBoolean();
    }

    void until(String what, BooleanSupplier condition) {
        await(what)
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(25))
                .atMost(PATIENCE)
                .until(() -> {
                    if (failure.get() != null) {
                        throw new AssertionError(failure.get().getMessage(), failure.get());
                    }
                    return condition.getAsBoolean();
                });
    }

    /** Repeats a step for as long as it fails in a way that a fault explains. */
    <T> T persist(String what, Supplier<T> step) {
        List<T> result = new ArrayList<>();
        AtomicReference<RuntimeException> last = new AtomicReference<>();
        try {
            until(what, () -> {
                try {
                    return result.add(step.get());
                } catch (Program.KilledException | UncheckedIOException | SatchelException e) {
                    if (e instanceof SatchelException problem && !isExplained(problem.code())) {
                        throw new AssertionError(what + ": " + e.getMessage(), e);
                    }
                    last.set(e);
                    LockSupport.parkNanos(100_000_000);
                    return false;
                }
            });
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(what + " kept failing: " + last.get(), last.get());
        }
        return result.get(0);
    }

    void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }

    Map<String, Integer> counts() {
        return counts;
    }

    void finish() {
        over = true;
    }

    /** Ends every thread at its next wait. */
    void abandon() {
        failure.compareAndSet(null, new CancellationException());
    }

    private static boolean isExplained(ProblemCode code) {
        return switch (code) {
            case UNREACHABLE, UNAVAILABLE, DISK_FULL, REMOTE_FULL, LOCAL_FILE -> true;
            default -> false;
        };
    }
}
