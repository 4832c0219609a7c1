package dev.satchel.desktop.bench;

import dev.satchel.desktop.bench.Readings.Unit;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The trials on a {@link NamespaceLink}. Only the timed command crosses it; all else runs beside the server. */
final class LinkTrials {
    static final String CONNECTIONS = "connections";
    static final String FAILED_ATTEMPTS = "failed attempts";
    static final String PROGRESS_GAP = "longest gap in progress";

    private static final int RCLONE_TRANSFERS = 256;
    private static final Pattern TRANSACTION_ID = Pattern.compile("\"id\":\"([^\"]+)\"");
    private static final Pattern MOMENT = Pattern.compile("\"cause\":\"(?:[^\"\\\\]|\\\\.)*+\"(,\"problem\":\\{)?");

    enum Work {
        LARGE_FILE,
        SMALL_FILES
    }

    private LinkTrials() {}

    static void up(Lab lab, Work work, String... programs) {
        Path whole = make(lab, work, 1);
        for (String name : lab.inTurn(programs)) {
            Path source = sourceFor(name, lab, work, whole);
            Sender program = lab.sender(name);
            measure(lab, name, source, program.up(source, NamespaceLink.ACROSS));
            program.requireArrived(source);
        }
    }

    static void down(Lab lab, Work work, String... programs) {
        Path whole = make(lab, work, 1);
        for (String name : lab.inTurn(programs)) {
            Path source = sourceFor(name, lab, work, whole);
            Sender.TwoWay program = lab.twoWay(name);
            Instant before = Instant.now();
            lab.processes().run(program.up(source, Network.LOOPBACK));
            program.cacheStoredSince(before);
            Path into = lab.newFolder();
            measure(lab, name, source, program.down(source.getFileName().toString(), into, NamespaceLink.ACROSS));
            Content.requireSame(source, into.resolve(source.getFileName()));
        }
    }

    private static Path sourceFor(String name, Lab lab, Work work, Path whole) {
        return name.equals("rsync") ? make(lab, work, lab.linkProfile().rsyncShare()) : whole;
    }

    private static Path make(Lab lab, Work work, double share) {
        return switch (work) {
            case LARGE_FILE -> {
                long bytes = Math.round(share * lab.linkProfile().mebibytes() * Savings.MIB);
                yield lab.content().large(lab.newFolder(), lab.plan().scaled(bytes));
            }
            case SMALL_FILES -> Transfers.small(lab, (int) (share * 10_000));
        };
    }

    private static void measure(Lab lab, String name, Path source, Invocation command) {
        if (name.startsWith("satchel")) {
            measureSatchel(lab, name, source, command);
        } else {
            Invocation tuned = name.startsWith("rclone") ? withManyStreams(command, lab.linkProfile()) : command;
            recordRate(lab, name, source, lab.processes().time(lab.link().client(), tuned, time -> {}));
        }
    }

    private static void measureSatchel(Lab lab, String name, Path source, Invocation command) {
        Processes processes = lab.processes();
        Host client = lab.link().client();
        Path home = lab.newFolder().resolve("home");
        TransferWatch watch = new TransferWatch(processes::errors, () -> processes.countSockets(client, "established"));
        double seconds =
                processes.time(client, command.replacing("--home", home).and("--allow-http", "--json"), watch::look);
        double rate = recordRate(lab, name, source, seconds);
        lab.record("time", seconds, Unit.SECONDS);
        lab.record(Transfers.SHARE, 100 * rate / lab.linkProfile().megabits(), Unit.PERCENT);
        lab.record(CONNECTIONS, watch.settledConnections(seconds), Unit.COUNT);
        lab.record(PROGRESS_GAP, watch.longestGap(seconds), Unit.SECONDS);
        lab.record(FAILED_ATTEMPTS, failedAttempts(lab, home, processes.output()), Unit.COUNT);
    }

    private static double recordRate(Lab lab, String name, Path source, double seconds) {
        double rate = Content.Tally.of(source).bytes() * 8 / 1e6 / seconds;
        lab.record(name, rate, Unit.MEGABITS_A_SECOND);
        return rate;
    }

    /** The entries of the transaction's timeline that have a problem. */
    private static int failedAttempts(Lab lab, Path home, String result) {
        Matcher id = TRANSACTION_ID.matcher(result);
        if (!id.find()) {
            throw new IllegalStateException("The result names no transaction: " + result);
        }
        String shown = lab.processes().run(lab.launcher("").and("tx", "show", id.group(1), "--json", "--home", home));
        if (!MOMENT.matcher(shown).find()) {
            throw new IllegalStateException("The transaction has no timeline: " + shown);
        }
        return (int) MOMENT.matcher(shown)
                .results()
                .filter(moment -> moment.group(1) != null)
                .count();
    }

    private static Invocation withManyStreams(Invocation rclone, LinkProfile link) {
        return rclone.and("--transfers", RCLONE_TRANSFERS)
                .and("--s3-upload-cutoff", "5M", "--s3-upload-concurrency", link.rcloneStreams())
                .and("--multi-thread-cutoff", "1M", "--multi-thread-streams", link.rcloneStreams());
    }
}
