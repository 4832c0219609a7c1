package dev.satchel.desktop.bench;

import com.google.common.math.Quantiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the runs of one row measured, by name. */
final class Readings {
    enum Unit {
        SECONDS("%.2f s"),
        MILLISECONDS("%.0f ms"),
        MEBIBYTES("%.2f MiB"),
        MEGABITS_A_SECOND("%.2f Mbit/s"),
        COUNT("%.0f"),
        PERCENT("%.1f%%");

        private final String format;

        Unit(String format) {
            this.format = format;
        }

        String show(double value) {
            return String.format(Locale.ROOT, format, value);
        }
    }

    private final Map<String, List<Double>> values = new LinkedHashMap<>();
    private final Map<String, Unit> units = new HashMap<>();

    void add(String name, double value, Unit unit) {
        values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
        units.put(name, unit);
    }

    Set<String> names() {
        return values.keySet();
    }

    Unit unit(String name) {
        return units.get(name);
    }

    Optional<Double> median(String name) {
        return Optional.ofNullable(values.get(name))
                .map(all -> Quantiles.median().compute(all));
    }

    Optional<Double> greatest(String name) {
        return Optional.ofNullable(values.get(name)).map(Collections::max);
    }

    /** The median, and the least and the most if there were several runs. */
    String show(String name) {
        List<Double> all = values.get(name);
        String median = unit(name).show(median(name).orElseThrow());
        return all.size() == 1
                ? median
                : String.format(Locale.ROOT, "%s (%.2f to %.2f)", median, Collections.min(all), Collections.max(all));
    }
}
