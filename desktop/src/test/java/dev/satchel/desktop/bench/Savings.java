package dev.satchel.desktop.bench;

import dev.satchel.client.config.ClientSettings;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.Direction;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.Shape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The trials that count what passes a relay. */
final class Savings {
    static final double MIB = 1 << 20;

    private static final long LIMIT = 5_000_000;
    private static final Pattern BYTES_READ = Pattern.compile("rchar: (\\d+)");

    private Savings() {}

    static void delta(Lab lab) {
        Network relay = lab.network(Shape.UNLIMITED);
        Path source = Transfers.large(lab, 1);
        String folder = source.getFileName().toString();
        Map<String, Path> copies = new HashMap<>();
        for (String name : lab.inTurn("satchel", "rsync")) {
            copies.put(name, lab.newFolder());
            lab.processes().run(lab.twoWay(name).up(source, relay));
            lab.processes().run(lab.twoWay(name).down(folder, copies.get(name), relay));
        }
        lab.content().insertInto(source.resolve("file"));
        for (String name : lab.inTurn("satchel", "rsync")) {
            count(lab, name + " up", relay, lab.twoWay(name).up(source, relay));
            count(lab, name + " down", relay, lab.twoWay(name).down(folder, copies.get(name), relay));
            Content.requireSame(source, copies.get(name).resolve(folder));
        }
        Path renamed = lab.newFolder();
        Io.run(() -> Files.copy(source.resolve("file"), renamed.resolve("copy")));
        count(lab, "satchel copy", relay, lab.satchel().up(renamed, relay));
        lab.satchel().requireArrived(renamed);
    }

    static void unchanged(Lab lab) {
        Network relay = lab.network(Shape.UNLIMITED);
        Path source = Transfers.small(lab, 100_000);
        Invocation send = lab.satchel().up(source, relay);
        lab.time("first", send);
        long before = relay.bytes();
        // Linux adds to a shell's count what the children that it has waited for have read.
        lab.time(
                "again",
                Invocation.of("sh", "-c", "\"$@\" && cat /proc/$$/io", "sh")
                        .and(send.words().toArray())
                        .with(send.variables()));
        long read = BYTES_READ
                .matcher(lab.processes().output())
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
        lab.record("wire", (relay.bytes() - before) / MIB, Readings.Unit.MEBIBYTES);
        lab.record("read", read / MIB, Readings.Unit.MEBIBYTES);
        lab.record("content", Content.Tally.of(source).bytes() / MIB, Readings.Unit.MEBIBYTES);
        lab.satchel().requireArrived(source);
    }

    static void limit(Lab lab) {
        SatchelTool satchel = lab.satchel();
        Stream.of("sender", "reader")
                .forEach(user -> FileTree.at(satchel.home(user))
                        .file(SettingsFile.NAME, ClientSettings.BANDWIDTH.key() + " = " + LIMIT));
        Network relay = lab.network(Shape.UNLIMITED);
        FaultyLink link = relay.relay(satchel.port());
        long bytes = lab.plan().scaled(20 * LIMIT);
        Path source = lab.content().large(lab.newFolder(), bytes);
        Path into = lab.newFolder();
        rate(lab, "up", link.up(), bytes, satchel.up(source, relay));
        rate(lab, "down", link.down(), bytes, satchel.down(source.getFileName().toString(), into, relay));
        Content.requireSame(source, into.resolve(source.getFileName()));
    }

    /** Between the first tenth and the last, which leaves out the start and the commit. */
    private static void rate(Lab lab, String reading, Direction direction, long bytes, Invocation transfer) {
        AtomicLong began = new AtomicLong();
        AtomicLong ended = new AtomicLong();
        direction.after(bytes / 10, () -> began.set(System.nanoTime()));
        direction.after(bytes * 9 / 10, () -> ended.set(System.nanoTime()));
        lab.processes().run(transfer);
        lab.record(reading, 100 * 0.8 * bytes / ((ended.get() - began.get()) / 1e9) / LIMIT, Readings.Unit.PERCENT);
    }

    private static void count(Lab lab, String reading, Network relay, Invocation transfer) {
        long before = relay.bytes();
        lab.processes().run(transfer);
        lab.record(reading, (relay.bytes() - before) / MIB, Readings.Unit.MEBIBYTES);
    }
}
