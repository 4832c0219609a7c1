package dev.satchel.testkit.load;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Durations, in milliseconds. Any thread may add to it. */
final class Timings {
    private final Queue<Double> millis = new ConcurrentLinkedQueue<>();

    static double secondsOf(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    void time(Runnable work) {
        millis.add(1000 * secondsOf(work));
    }

    double percentile(int rank) {
        List<Double> sorted = millis.stream().sorted().toList();
        return sorted.get((int) Math.ceil(sorted.size() * rank / 100.0) - 1);
    }
}
