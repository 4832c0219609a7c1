package dev.satchel.desktop.bench;

import static java.util.stream.Collectors.toCollection;

import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.Shape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import java.util.stream.Stream;

/** One row's folder, servers and readings. A server starts when it is first asked for, and serves all of the row's runs. */
final class Lab implements AutoCloseable {
    private final Plan plan;
    private final Row row;
    private final Path folder;
    private final Processes processes;
    private final Content content = new Content();
    private final Readings readings = new Readings();
    private final Map<String, Object> kept = new HashMap<>();
    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();
    private final Thread atExit = new Thread(this::cleanUp);
    private int runs;
    private int folders;

    Lab(Plan plan, Row row) {
        this.plan = plan;
        this.row = row;
        this.folder = Io.get(() -> Files.createTempDirectory(Files.createDirectories(plan.folder()), row.name()));
        this.processes = new Processes(folder);
        Runtime.getRuntime().addShutdownHook(atExit);
    }

    void run() {
        if (row.link() != null) {
            processes.putServersOn(link().server());
        }
        row.trial().accept(this);
        runs++;
        Io.run(() -> DurableFiles.deleteTree(folder.resolve("run")));
    }

    Plan plan() {
        return plan;
    }

    Processes processes() {
        return processes;
    }

    Content content() {
        return content;
    }

    Readings readings() {
        return readings;
    }

    /** A folder whose name no server has seen, and which goes when the run ends. */
    Path newFolder() {
        return FileTree.at(folder.resolve("run/set-" + ++folders)).root();
    }

    /** Satchel and the chosen peers among these, with another going first in each run. A name begins with its program's. */
    List<String> inTurn(String... programs) {
        List<String> turn = Stream.of(programs)
                .filter(name -> Plan.PEERS.stream().filter(name::startsWith).allMatch(plan.peers()::contains))
                .collect(toCollection(ArrayList::new));
        Collections.rotate(turn, runs);
        return turn;
    }

    double time(String reading, Invocation invocation) {
        double seconds = processes.time(invocation);
        record(reading, seconds, Readings.Unit.SECONDS);
        return seconds;
    }

    void record(String reading, double value, Readings.Unit unit) {
        readings.add(reading, value, unit);
        System.err.println("  " + reading + " " + unit.show(value));
    }

    Invocation launcher(String javaOptions) {
        return Invocation.of(plan.launcher())
                .with(Map.of("SATCHEL_OPTS", row.heap() + " " + javaOptions, "SATCHEL_KEYCHAIN", "off"));
    }

    SatchelTool satchel() {
        return once("satchel", own -> new SatchelTool(this, own));
    }

    Sender.TwoWay twoWay(String name) {
        return switch (name) {
            case "rsync" -> once(name, own -> new Rsync(this, own));
            case "rclone" -> once(name, own -> bucket().rclone());
            case "satchel to S3", "satchel from S3" -> once(name, own -> bucket().satchel());
            case "rclone from nginx" -> webServer().rclone();
            case "satchel from nginx" -> webServer().satchel();
            default -> satchel();
        };
    }

    Sender sender(String name) {
        return name.equals("svn") ? once(name, own -> new Subversion(this, own)) : twoWay(name);
    }

    LinkProfile linkProfile() {
        return row.link();
    }

    NamespaceLink link() {
        return once("link", own -> new NamespaceLink(row.link(), own));
    }

    Network network(Shape shape) {
        return once(shape.toString(), own -> new Network(shape));
    }

    /** Makes something for all the runs, given a folder of its own. */
    @SuppressWarnings("unchecked") // A name always stands for one type.
    <T> T once(String name, Function<Path, T> maker) {
        if (!kept.containsKey(name)) {
            T made = maker.apply(folder.resolve(name.replaceAll("\\W+", "-")));
            kept.put(name, made);
            if (made instanceof AutoCloseable closeable) {
                open.push(closeable);
            }
        }
        return (T) kept.get(name);
    }

    @Override
    public void close() {
        cleanUp();
        Runtime.getRuntime().removeShutdownHook(atExit);
    }

    private Bucket bucket() {
        return once("bucket", own -> new Bucket(this, own));
    }

    private WebServer webServer() {
        return once("nginx", own -> new WebServer(this, own));
    }

    private synchronized void cleanUp() {
        processes.close();
        for (AutoCloseable part = open.poll(); part != null; part = open.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                System.err.println("Not closed: " + e);
            }
        }
        Io.run(() -> DurableFiles.deleteTree(folder));
    }
}
