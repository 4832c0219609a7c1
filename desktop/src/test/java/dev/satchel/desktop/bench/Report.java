package dev.satchel.desktop.bench;

import static java.util.stream.Collectors.joining;

import dev.satchel.testkit.Io;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Prints a Markdown table, a row as soon as it is known. {@code judging} is false where the work was shrunk. */
record Report(PrintStream out, boolean judging) {
    void begin(Plan plan, int runs) {
        com.sun.management.OperatingSystemMXBean system = (com.sun.management.OperatingSystemMXBean)
                java.lang.management.ManagementFactory.getOperatingSystemMXBean();
        out.printf(
                Locale.ROOT,
                "%d cores, %.0f GiB, %s, %s %s, Java %s; load %.1f at the start. Medians of %d.%s%n%n",
                system.getAvailableProcessors(),
                system.getTotalMemorySize() / (double) (1L << 30),
                Io.get(() -> Files.getFileStore(Files.createDirectories(plan.folder()))
                        .type()),
                system.getName(),
                system.getVersion(),
                Runtime.version(),
                system.getSystemLoadAverage(),
                runs,
                judging ? "" : " The work is scaled by " + plan.scale() + ", so no target is judged.");
        out.println("| Row | Work | Readings | Against the target |");
        out.println("|---|---|---|---|");
    }

    void add(Row row, Readings readings) {
        line(
                row,
                readings.names().stream()
                        .map(name -> name + " " + readings.show(name))
                        .collect(joining("; ")),
                row.targets().stream().map(target -> verdict(target, readings)).collect(joining("; ")));
    }

    void fail(Row row, RuntimeException failure) {
        System.err.println(row.name() + " failed: " + failure);
        line(row, "failed", "");
    }

    void skip(Row row, String reason) {
        line(row, "skipped, as " + reason, "");
    }

    String verdict(Target target, Readings readings) {
        return target.value(readings)
                .map(value -> {
                    DoubleFunction<String> show = target.base() == null
                            ? readings.unit(target.reading())::show
                            : ratio -> String.format(Locale.ROOT, "%.2fx", ratio);
                    String bounds = target.least() == 0
                            ? "at most " + show.apply(target.most())
                            : Double.isInfinite(target.most())
                                    ? "at least " + show.apply(target.least())
                                    : show.apply(target.least()) + " to " + show.apply(target.most());
                    return target.reading() + " " + show.apply(value)
                            + (target.base() == null ? "" : " " + target.base()) + " (" + bounds + ")"
                            + (!judging ? "" : target.isMetBy(value) ? ": met" : ": **missed**");
                })
                .orElse(target.reading() + " was not compared");
    }

    private void line(Row row, String readings, String verdicts) {
        out.printf("| `%s` | %s | %s | %s |%n", row.name(), row.work(), readings, verdicts);
    }
}
