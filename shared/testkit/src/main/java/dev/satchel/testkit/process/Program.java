package dev.satchel.testkit.process;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import dev.satchel.protocol.ProblemCode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link Puppet} in a process of its own, which can be killed and started again. Any thread may use it. */
public final class Program implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    private final Class<?> main;
    private final Path log;
    private final Supplier<List<String>> javaOptions;
    private final AtomicLong numbers = new AtomicLong();
    private final Map<String, CompletableFuture<List<String>>> unanswered = new ConcurrentHashMap<>();
    private List<String> arguments;
    private @Nullable JavaProcess process;

    /** The process was killed before it answered, or is not running. */
    public static final class KilledException extends RuntimeException {}

    public Program(Class<?> main, Path log, List<String> arguments) {
        this(main, log, arguments, List::of);
    }

    /** @param javaOptions is asked at each start */
    public Program(Class<?> main, Path log, List<String> arguments, Supplier<List<String>> javaOptions) {
        this.javaOptions = javaOptions;
        this.main = main;
        this.log = log;
        this.arguments = arguments;
    }

    /** Returns at once. */
    public synchronized void start() {
        if (process == null) {
            JavaProcess started = JavaProcess.start(main, log, arguments, javaOptions.get());
            process = started;
            Thread listener = new Thread(() -> listen(started), "program-" + log.getFileName());
            listener.setDaemon(true);
            listener.start();
        }
    }

    /** Holds from the next start on. */
    public synchronized void setArguments(List<String> newArguments) {
        arguments = newArguments;
    }

    public void awaitReady() {
        diskRefusals();
    }

    /** Gives a command and waits for its answer. A problem of Satchel's is thrown here as it was there. */
    public List<String> ask(Object... words) {
        String command = Stream.of(words).map(Object::toString).collect(joining("\t"));
        List<String> reply;
        try {
            reply = send(command).orTimeout(PATIENCE.toSeconds(), SECONDS).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof KilledException killed) {
                throw killed;
            }
            throw new AssertionError("No answer to '" + command + "'; see " + log, e.getCause());
        }
        return switch (reply.get(0)) {
            case Puppet.OK -> reply.subList(1, reply.size());
            case Puppet.REFUSED -> throw ProblemCode.valueOf(reply.get(1)).exception("%s", reply.get(2));
            default -> throw new AssertionError("'" + command + "' threw " + reply.get(1) + "; see " + log);
        };
    }

    public void fillDiskAfter(long bytes) {
        ask("fill-disk", bytes);
    }

    public void failDisk() {
        ask("fail-disk");
    }

    public void healDisk() {
        ask("heal-disk");
    }

    public int diskRefusals() {
        return Integer.parseInt(ask("disk-refusals").get(0));
    }

    /** Kills it, and takes back what it wrote and did not force. */
    public void cutPower() {
        ask("cut-power");
        kill();
    }

    /** As {@code kill -9}. */
    public synchronized void kill() {
        end(new KilledException());
    }

    @Override
    public void close() {
        kill();
    }

    private synchronized CompletableFuture<List<String>> send(String command) {
        if (process == null) {
            throw new KilledException();
        }
        String number = Long.toString(numbers.incrementAndGet());
        CompletableFuture<List<String>> reply = new CompletableFuture<>();
        unanswered.put(number, reply);
        process.tell(number + "\t" + command);
        return reply;
    }

    private void listen(JavaProcess started) {
        String stray = "";
        for (Optional<String> line = started.hear(); line.isPresent(); line = started.hear()) {
            List<String> words = List.of(line.get().split("\t", -1));
            CompletableFuture<List<String>> reply = unanswered.remove(words.get(0));
            if (reply == null) {
                stray = line.get();
            } else {
                reply.complete(words.subList(1, words.size()));
            }
        }
        synchronized (this) {
            if (started.equals(process)) {
                end(new IllegalStateException("The process ended by itself. " + stray));
            }
        }
    }

    private void end(RuntimeException cause) {
        if (process != null) {
            process.close();
            process = null;
        }
        unanswered.values().forEach(reply -> reply.completeExceptionally(cause));
        unanswered.clear();
    }
}
