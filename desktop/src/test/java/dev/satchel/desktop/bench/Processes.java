package dev.satchel.desktop.bench;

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

/** Runs a row's processes, and ends those that are left when it closes. */
final class Processes implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration LONGEST_COMMAND = Duration.ofMinutes(30);

    private final Path folder;
    private final Deque<Process> started = new ConcurrentLinkedDeque<>();

    Processes(Path folder) {
        this.folder = folder;
    }

    /** Returns what it printed. */
    String run(Invocation invocation) {
        secondsOf(invocation);
        return output();
    }

    /** From its start to its end, once what others left in the page cache is on the disk. */
    double time(Invocation invocation) {
        secondsOf(Invocation.of("sync"));
        return secondsOf(invocation);
    }

    /** What the last one that ran to its end printed. */
    String output() {
        return Io.get(() -> Files.readString(folder.resolve("out")));
    }

    Process start(Invocation invocation, Path log) {
        Process process = invocation.start(log, log.resolveSibling(log.getFileName() + ".err"));
        started.push(process);
        return process;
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

    private double secondsOf(Invocation invocation) {
        Path log = folder.resolve("out");
        long began = System.nanoTime();
        Process process = start(invocation, log);
        int exit = process.onExit()
                .orTimeout(LONGEST_COMMAND.toSeconds(), SECONDS)
                .join()
                .exitValue();
        double seconds = (System.nanoTime() - began) / 1e9;
        started.remove(process);
        if (exit != 0) {
            throw failure(invocation, log);
        }
        return seconds;
    }

    private static IllegalStateException failure(Invocation invocation, Path log) {
        return new IllegalStateException(String.join(" ", invocation.words()) + "\n"
                + Io.get(() -> Files.readString(log.resolveSibling(log.getFileName() + ".err"))));
    }

    private static boolean listens(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
