package dev.satchel.desktop.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.awaitility.Awaitility.await;

import dev.satchel.testkit.Io;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;

/** Runs a row's processes, and ends those that are left when it closes. They run on the servers' host unless given another. */
final class Processes implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration LONGEST_COMMAND = Duration.ofMinutes(30);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);

    private final Path folder;
    private final Deque<Process> started = new ConcurrentLinkedDeque<>();
    private volatile Host serverHost = Host.LOCAL;

    Processes(Path folder) {
        this.folder = folder;
    }

    void putServersOn(Host host) {
        serverHost = host;
    }

    Host serverHost() {
        return serverHost;
    }

    /** Returns what it printed. */
    String run(Invocation invocation) {
        secondsOf(serverHost.running(invocation), folder.resolve("out"), time -> {});
        return output();
    }

    /** From its start to its end, once what others left in the page cache is on the disk. */
    double time(Invocation invocation) {
        return time(serverHost, invocation, time -> {});
    }

    /** While it runs, {@code meanwhile} is given the seconds so far, ten times a second and on this thread. */
    double time(Host host, Invocation invocation, DoubleConsumer meanwhile) {
        run(Invocation.of("sync"));
        return secondsOf(host.running(invocation), folder.resolve("out"), meanwhile);
    }

    /** What the running or the last command has printed on standard error. */
    String errors() {
        return errorsOf(folder.resolve("out"));
    }

    /** The host's TCP sockets in a state, such as {@code established}, that pass a filter of {@code ss}. */
    int countSockets(Host host, String state, Object... filter) {
        Path log = folder.resolve("sockets");
        secondsOf(host.running(Invocation.of("ss", "-Htn", "state", state).and(filter)), log, time -> {});
        return Io.get(() -> Files.readAllLines(log)).size();
    }

    /** What the last one that ran to its end printed. */
    String output() {
        return Io.get(() -> Files.readString(folder.resolve("out")));
    }

    Process start(Invocation invocation, Path log) {
        return launch(serverHost.running(invocation), log);
    }

    /** Returns once it listens. */
    void serve(Invocation invocation, int port) {
        Path log = folder.resolve("server-" + port);
        Process server = start(invocation, log);
        await().atMost(PATIENCE).until(() -> !server.isAlive() || listens(port));
        if (!server.isAlive()) {
            throw failure(invocation, log);
        }
    }

    /** Returns once it has used next to no CPU for a second. */
    static void awaitRest(Process process) {
        AtomicReference<Duration> used = new AtomicReference<>(Duration.ZERO);
        await().atMost(PATIENCE).pollInterval(Duration.ofSeconds(1)).until(() -> {
            Duration now =
                    process.info().totalCpuDuration().orElseThrow(() -> new IllegalStateException("It has ended"));
            return now.minus(used.getAndSet(now)).toMillis() < 50;
        });
    }

    static void stop(Process process) {
        process.destroy();
        process.onExit()
                .completeOnTimeout(process, 20, SECONDS)
                .join()
                .destroyForcibly()
                .onExit()
                .join();
    }

    @Override
    public void close() {
        for (Process process = started.poll(); process != null; process = started.poll()) {
            stop(process);
        }
    }

    private Process launch(Invocation invocation, Path log) {
        Process process = invocation.start(log, errorFile(log));
        started.push(process);
        return process;
    }

    private double secondsOf(Invocation invocation, Path log, DoubleConsumer meanwhile) {
        long began = System.nanoTime();
        Process process = launch(invocation, log);
        while (!endsSoon(process)) {
            if (secondsSince(began) > LONGEST_COMMAND.toSeconds()) {
                throw new IllegalStateException(String.join(" ", invocation.words()) + " took over "
                        + LONGEST_COMMAND.toMinutes() + " minutes");
            }
            meanwhile.accept(secondsSince(began));
        }
        double seconds = secondsSince(began);
        started.remove(process);
        if (process.exitValue() != 0) {
            throw failure(invocation, log);
        }
        return seconds;
    }

    private static boolean endsSoon(Process process) {
        try {
            return process.waitFor(LOOK_INTERVAL.toMillis(), MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    private static IllegalStateException failure(Invocation invocation, Path log) {
        return new IllegalStateException(String.join(" ", invocation.words()) + "\n" + errorsOf(log));
    }

    private static String errorsOf(Path log) {
        return new String(Io.get(() -> Files.readAllBytes(errorFile(log))), UTF_8);
    }

    private static Path errorFile(Path log) {
        return log.resolveSibling(log.getFileName() + ".err");
    }

    private boolean listens(int port) {
        if (!serverHost.isLocal()) {
            return countSockets(serverHost, "listening", "sport", "=", ":" + port) > 0;
        }
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
