package dev.satchel.desktop.bench;

import dev.satchel.testkit.link.Shape;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The trials that time a whole transfer. */
final class Transfers {
    static final String FLOOR = "the link's floor";
    static final String SHARE = "share of the link";
    static final String A_TENTH = "a tenth of them";

    private static final Shape FAR = Shape.of(100_000_000 / 8, Duration.ofMillis(25));

    private Transfers() {}

    static Path large(Lab lab, long gibibytes) {
        return lab.content().large(lab.newFolder(), lab.plan().scaled(gibibytes << 30));
    }

    static Path small(Lab lab, int count) {
        return lab.content().small(lab.newFolder(), lab.plan().scaled(count), 1 << 10, 16 << 10);
    }

    /** Returns each program's seconds. */
    static Map<String, Double> up(Lab lab, Path source, Network network, String... programs) {
        List<String> turn = lab.inTurn(programs);
        turn.forEach(lab::sender);
        Map<String, Double> seconds = new HashMap<>();
        turn.forEach(name -> seconds.put(name, lab.time(name, lab.sender(name).up(source, network))));
        turn.forEach(name -> lab.sender(name).requireArrived(source));
        return seconds;
    }

    static Map<String, Double> down(Lab lab, Path source, Network network, String... programs) {
        Map<String, Double> seconds = new HashMap<>();
        for (String name : lab.inTurn(programs)) {
            Sender.TwoWay program = lab.twoWay(name);
            Instant before = Instant.now();
            lab.processes().run(program.up(source, Network.LOOPBACK));
            program.cacheStoredSince(before);
            Path into = lab.newFolder();
            seconds.put(name, lab.time(name, program.down(source.getFileName().toString(), into, network)));
            Content.requireSame(source, into.resolve(source.getFileName()));
        }
        return seconds;
    }

    static void bigUp(Lab lab) {
        Path source = large(lab, 2);
        up(lab, source, Network.LOOPBACK, "satchel", "rsync", "svn");
        lab.inTurn("dd")
                .forEach(dd -> lab.time(
                        dd,
                        Invocation.of(
                                dd,
                                "if=" + source.resolve("file"),
                                "of=" + lab.newFolder().resolve("file"),
                                "bs=1048576",
                                "conv=fsync")));
    }

    static void manyUp(Lab lab) {
        lab.time(A_TENTH, lab.satchel().up(small(lab, 10_000), Network.LOOPBACK));
        up(lab, small(lab, 100_000), Network.LOOPBACK, "satchel", "rsync");
    }

    static void farSmall(Lab lab) {
        Path source = small(lab, 10_000);
        up(lab, source, lab.network(FAR), "satchel", "rsync", "rclone");
        floor(lab, source);
    }

    static void farUp(Lab lab) {
        Path source = large(lab, 1);
        share(lab, source, up(lab, source, lab.network(FAR), "satchel"));
    }

    static void farDown(Lab lab) {
        Path source = large(lab, 1);
        share(lab, source, down(lab, source, lab.network(FAR), "satchel"));
    }

    static void farText(Lab lab) {
        Path source = lab.content().text(lab.newFolder(), lab.plan().scaled(1L << 30));
        Network far = lab.network(FAR);
        long before = far.bytes();
        up(lab, source, far, "satchel");
        lab.record("on the wire", (far.bytes() - before) / Savings.MIB, Readings.Unit.MEBIBYTES);
        lab.inTurn("rsync")
                .forEach(rsync ->
                        lab.time("rsync -z", lab.sender(rsync).up(source, far).and("-z")));
        floor(lab, source);
    }

    private static void share(Lab lab, Path source, Map<String, Double> seconds) {
        lab.record(SHARE, 100 * floor(lab, source) / seconds.get("satchel"), Readings.Unit.PERCENT);
    }

    /** What the content alone takes at the link's rate. */
    private static double floor(Lab lab, Path source) {
        double seconds = Content.Tally.of(source).bytes() / (double) FAR.bytesPerSecond();
        lab.record(FLOOR, seconds, Readings.Unit.SECONDS);
        return seconds;
    }
}
