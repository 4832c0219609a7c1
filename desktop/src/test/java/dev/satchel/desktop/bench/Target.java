package dev.satchel.desktop.bench;

import java.util.Optional;

/**
 * Bounds on the median of a reading, or on its ratio to another's if {@code base} is not null.
 *
 * @param inEveryRun whether the greatest reading is judged in place of the median
 */
record Target(String reading, String base, double least, double most, boolean inEveryRun) {
    static Target between(String reading, double least, double most) {
        return new Target(reading, null, least, most, false);
    }

    static Target atLeast(String reading, double amount) {
        return between(reading, amount, Double.POSITIVE_INFINITY);
    }

    static Target neverOver(String reading, double amount) {
        return new Target(reading, null, 0, amount, true);
    }

    static Target atMost(String reading, double times, String base) {
        return new Target(reading, base, 0, times, false);
    }

    static Target atMost(String reading, double amount) {
        return between(reading, 0, amount);
    }

    /** Empty if a reading that it needs was not taken. */
    Optional<Double> value(Readings readings) {
        return (inEveryRun ? readings.greatest(reading) : readings.median(reading))
                .flatMap(value -> base == null
                        ? Optional.of(value)
                        : readings.median(base).map(other -> value / other));
    }

    boolean isMetBy(double value) {
        return value >= least && value <= most;
    }
}
