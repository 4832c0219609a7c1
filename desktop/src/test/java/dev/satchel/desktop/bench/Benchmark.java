package dev.satchel.desktop.bench;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times whole Satchel processes in turn with its peers. {@code ./benchmark} builds and starts it. */
@Command(
        name = "benchmark",
        sortOptions = false,
        usageHelpWidth = 100,
        description = "Times Satchel in turn with its peers, and prints medians and ratios.")
public final class Benchmark implements Callable<Integer> {
    @Parameters(paramLabel = "ROW", description = "The rows to run; all if not given.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "How often to run each row; ${DEFAULT-VALUE} if not given.")
    int runs = 3;

    @Option(
            names = "--peers",
            paramLabel = "PEER",
            split = ",",
            description = "Of rsync, rclone, svn and dd, those to run; or none.")
    List<String> peers = new ArrayList<>(Plan.PEERS);

    @Option(
            names = "--scale",
            paramLabel = "FRACTION",
            description = "Shrinks the sizes and counts, to try the benchmark itself.")
    double scale = 1;

    @Option(
            names = "--in",
            paramLabel = "DIR",
            description = "A folder on the disk to measure; target/benchmark if not given.")
    Path folder;

    @Option(
            names = "--client-opts",
            paramLabel = "OPTIONS",
            description = "More options for the Java of each timed command.")
    String clientOptions = "";

    @Option(names = "--server-opts", paramLabel = "OPTIONS", description = "More options for the server's Java.")
    String serverOptions = "";

    @Option(names = "--list", description = "Lists the rows.")
    boolean list;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Benchmark()).execute(arguments));
    }

    @Override
    public Integer call() {
        if (list) {
            Rows.ALL.forEach(row -> System.out.printf("%-16s %s%n", row.name(), row.work()));
            return 0;
        }
        Path root = Path.of(System.getProperty("satchel.root", "")).toAbsolutePath();
        Plan plan = new Plan(
                root.resolve("target/app/satchel"),
                requireNonNullElse(folder, root.resolve("target/benchmark")).toAbsolutePath(),
                Set.copyOf(peers),
                scale,
                clientOptions,
                serverOptions);
        List<Row> rows = chosenRows();
        Report report = new Report(System.out, scale == 1);
        report.begin(plan, runs);
        int exit = 0;
        for (Row row : rows) {
            Optional<String> obstacle = row.link() == null ? Optional.empty() : NamespaceLink.obstacle();
            if (obstacle.isPresent()) {
                report.skip(row, obstacle.get());
                continue;
            }
            try {
                report.add(row, measure(row, plan));
            } catch (RuntimeException e) {
                report.fail(row, e);
                exit = 1;
            }
        }
        return exit;
    }

    private Readings measure(Row row, Plan plan) {
        try (Lab lab = new Lab(plan, row)) {
            for (int run = 1; run <= runs; run++) {
                System.err.printf("%s, run %d of %d%n", row.name(), run, runs);
                lab.run();
            }
            return lab.readings();
        }
    }

    private List<Row> chosenRows() {
        require(runs > 0 && scale > 0 && scale <= 1, "--runs must be 1 or more, and --scale over 0 and at most 1.");
        peers.forEach(
                peer -> require(peer.equals("none") || Plan.PEERS.contains(peer), "There is no peer '" + peer + "'."));
        names.forEach(name -> require(
                Rows.ALL.stream().anyMatch(row -> row.name().equals(name)),
                "There is no row '" + name + "'. --list lists them."));
        return Rows.ALL.stream()
                .filter(row -> names.isEmpty() || names.contains(row.name()))
                .toList();
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new CommandLine.ParameterException(new CommandLine(new Benchmark()), otherwise);
        }
    }
}
