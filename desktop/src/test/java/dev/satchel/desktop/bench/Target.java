package dev.satchel.desktop.bench;

import java.util.Optional;

/** Bounds on the median of a reading, or on its ratio to another's if {@code base} is not null. */
record Target(String reading, String base, double least, double most) {
    static Target atMost(String reading, double times, String base) {
        return new Target(reading, base, 0, times);
    }

    static Target atMost(String reading, double amount) {
        return new Target(reading, null, 0, amount);
    }

    /** Empty if a reading that it needs was not taken. */
    Optional<Double> value(Readings readings) {
        return readings.median(reading)
                .flatMap(median -> base == null
                        ? Optional.of(median)
                        : readings.median(base).map(other -> median / other));
    }

    boolean isMetBy(double value) {
        return value >= least && value <= most;
    }
}
