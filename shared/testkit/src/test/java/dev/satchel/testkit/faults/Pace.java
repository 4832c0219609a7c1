package dev.satchel.testkit.faults;

import static java.util.stream.Collectors.joining;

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
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Does a run's waiting and counting, and carries the first failure of any thread to all. */
final class Pace {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final long seed;
    private final long start = System.nanoTime();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private final ReadWriteLock turns = new ReentrantReadWriteLock(true);
    private final AtomicInteger faults = new AtomicInteger();
    private final Map<String, Integer> struck = new ConcurrentSkipListMap<>();
    private final Map<String, Integer> counts = new ConcurrentSkipListMap<>();

    Pace(long seed) {
        this.seed = seed;
    }

    CompletableFuture<Void> begin(String name, Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task, name).start())
                .whenComplete((done, thrown) -> failure.compareAndSet(null, thrown == null ? null : thrown.getCause()));
    }

    /** Does the work for each on a thread of its own, and returns when all is done. */
    <T> void forEach(List<T> all, Consumer<T> work) {
        awaitAll(all.stream()
                .map(each -> begin(each.toString(), () -> work.accept(each)))
                .toList());
    }

    /** Has no bound, as each wait of the threads has one. */
    void awaitAll(List<CompletableFuture<Void>> threads) {
        idleUntil(() -> threads.stream().allMatch(CompletableFuture::isDone));
        threads.forEach(CompletableFuture::join);
    }

    void takeTurn(Runnable turn) {
        holding(turns.readLock(), turn);
    }

    /** Waits until no user is in a turn, and lets none begin one meanwhile. */
    void betweenTurns(Runnable work) {
        holding(turns.writeLock(), work);
    }

    void idleUntil(BooleanSupplier condition) {
        for (throwIfFailed(); !condition.getAsBoolean(); throwIfFailed()) {
            LockSupport.parkNanos(10_000_000);
        }
    }

    void until(String what, BooleanSupplier condition) {
        until(() -> what, condition);
    }

    /** Repeats a step for as long as it fails in a way that a fault explains. */
    <T> T persist(String what, Supplier<T> step) {
        List<T> result = new ArrayList<>();
        AtomicReference<RuntimeException> last = new AtomicReference<>();
        until(() -> what + ", which kept failing: " + last.get(), () -> {
            try {
                return result.add(step.get());
            } catch (Program.KilledException | UncheckedIOException | SatchelException e) {
                if (e instanceof SatchelException problem && !isExplained(problem.code())) {
                    throw new AssertionError(what + ": " + problem.code() + ": " + e.getMessage(), e);
                }
                last.set(e);
                LockSupport.parkNanos(100_000_000);
                return false;
            }
        });
        return result.get(0);
    }

    /** Counts a fault that work has run into. */
    void struck(String fault) {
        struck.merge(fault, 1, Integer::sum);
        say("fault " + faults.incrementAndGet() + ": " + fault);
    }

    int faults() {
        return faults.get();
    }

    void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }

    void say(String line) {
        System.out.printf("Seed %d at %.1f s: %s%n", seed, (System.nanoTime() - start) / 1e9, line);
    }

    void report() {
        say(faults + " faults of " + struck.size() + " kinds\n" + table(struck) + "\n" + table(counts));
    }

    /** Ends every thread at its next wait. */
    void abandon() {
        failure.compareAndSet(null, new CancellationException());
    }

    static boolean isExplained(ProblemCode code) {
        return switch (code) {
            case UNREACHABLE, UNAVAILABLE, DISK_FULL, REMOTE_FULL, LOCAL_FILE -> true;
            default -> false;
        };
    }

    private void until(Supplier<String> what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        idleUntil(() -> {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("Gave up waiting for " + what.get());
            }
            return condition.getAsBoolean();
        });
    }

    private void throwIfFailed() {
        if (failure.get() != null) {
            throw new AssertionError(failure.get().getMessage(), failure.get());
        }
    }

    private static void holding(Lock lock, Runnable work) {
        lock.lock();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    private static String table(Map<String, Integer> rows) {
        return rows.entrySet().stream()
                .map(row -> "%7d  %s%n".formatted(row.getValue(), row.getKey()))
                .collect(joining());
    }
}
