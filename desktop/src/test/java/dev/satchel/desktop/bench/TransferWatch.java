package dev.satchel.desktop.bench;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Follows a running command's progress lines and connections. Times are seconds since the command's start. */
final class TransferWatch {
    private static final double COUNT_INTERVAL = 0.5;

    private final Supplier<String> standardError;
    private final IntSupplier connections;
    private final NavigableMap<Double, Integer> counts = new TreeMap<>();
    private String lastLine = "";
    private double lastChange;
    private double longestGap;

    /** @param standardError gives all that the command has printed there so far */
    TransferWatch(Supplier<String> standardError, IntSupplier connections) {
        this.standardError = standardError;
        this.connections = connections;
    }

    void look(double time) {
        String line = standardError.get().lines().reduce("", (earlier, later) -> later);
        if (!line.equals(lastLine)) {
            longestGap = longestGap(time);
            lastLine = line;
            lastChange = time;
        }
        if (counts.isEmpty() || time - counts.lastKey() >= COUNT_INTERVAL) {
            counts.put(time, connections.getAsInt());
        }
    }

    /** The longest time without a new line. The start and the end count as lines, or a silent command would have no gap. */
    double longestGap(double end) {
        return Math.max(longestGap, end - lastChange);
    }

    /** The median over the last third of the time; the greater of two middle counts. */
    int settledConnections(double end) {
        List<Integer> late =
                counts.tailMap(end * 2 / 3).values().stream().sorted().toList();
        return late.isEmpty() ? 0 : late.get(late.size() / 2);
    }
}
