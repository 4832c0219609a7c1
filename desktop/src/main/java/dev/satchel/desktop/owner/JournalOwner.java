package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.desktop.owner.OwnerConnection.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lives while this process owns the journal. It runs the process's own request, and those that others forward. */
final class JournalOwner implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalOwner.class);
    /** Time for forwarded commands to finish once the owner's own has. That is quicker than a hand-over. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final String OTHER_VERSION =
            "Another version of Satchel is running with this home. Close it, and try again.\n";

    private final OwnerFolder folder;
    private final Closeable lock;
    private final ServerSocketChannel listener;
    private final OwnedProgram program;
    private final OwnerRequest own;
    private final CompletableFuture<StopReason> ownStop = new CompletableFuture<>();
    private final RunningCommands commands = new RunningCommands();
    private final Set<OwnerConnection> connections = ConcurrentHashMap.newKeySet();

    JournalOwner(OwnerFolder folder, Closeable lock, OwnedProgram program, OwnerRequest own) throws IOException {
        this.folder = folder;
        this.lock = lock;
        this.program = program;
        this.own = own;
        this.listener = folder.listen();
    }

    /** Returns the exit code of this process's own request, or nothing if it was stopped. */
    OptionalInt run(StandardStreams streams, CompletionStage<StopReason> stop) throws IOException {
        stop.thenAccept(ownStop::complete);
        start("satchel-listener", this::acceptClients);
        if (own.wantsWindow()) {
            return showWindow(streams);
        }
        try (OutputSpool output = new OutputSpool()) {
            OptionalInt exit = program.run(own.invocation(), new StandardStreams(output, streams.err()), ownStop);
            if (exit.isPresent()) {
                output.deliverTo(streams.out());
            }
            return exit;
        }
    }

    /** Closes the journal, then frees the lock, and only then disconnects the clients, which race to take it. */
    @Override
    public void close() throws IOException {
        try (lock;
                program) {
            listener.close();
            folder.removeSocket();
            commands.end(ownStop.isDone() ? Duration.ZERO : GRACE, PATIENCE);
        } finally {
            for (OwnerConnection connection : connections) {
                connection.close();
            }
        }
    }

    /** The window cannot be asked to stop, so a signal ends the wait for it instead. */
    private OptionalInt showWindow(StandardStreams streams) {
        CompletableFuture<OptionalInt> exit = CompletableFuture.supplyAsync(
                () -> OptionalInt.of(program.showWindow(own.invocation(), streams)),
                task -> start("satchel-window", task));
        return exit.applyToEither(ownStop.thenApply(stop -> OptionalInt.empty()), result -> result)
                .join();
    }

    private void acceptClients() {
        try {
            while (true) {
                OwnerConnection connection = new OwnerConnection(listener.accept());
                connections.add(connection);
                start("satchel-client", () -> serve(connection));
            }
        } catch (IOException e) {
            if (listener.isOpen()) {
                LOG.error("No more commands can be forwarded to this process", e);
            }
        }
    }

    private void serve(OwnerConnection connection) {
        CompletableFuture<StopReason> stop = new CompletableFuture<>();
        try (connection) {
            Optional<OwnerRequest> request =
                    OwnerRequest.fromBytes(connection.receive().body());
            if (request.isEmpty()) {
                connection.send(Kind.ERR, OTHER_VERSION.getBytes(UTF_8));
                connection.send(Kind.EXIT, (byte) 1);
            } else if (commands.enter(stop)) {
                connection.send(Kind.BEGUN);
                OptionalInt exit = request.get().wantsWindow()
                        ? yieldOrRaise()
                        : runFor(connection, request.get().invocation(), stop);
                if (exit.isPresent()) {
                    connection.send(Kind.EXIT, (byte) exit.getAsInt());
                }
            }
        } catch (IOException e) {
            LOG.debug("A client has disconnected", e);
        } finally {
            connections.remove(connection);
            commands.leave(stop);
        }
    }

    /**
     * A window must open in the process that asked for it, which has the user's display. So an owner that is running a
     * command hands the journal over, and one that has a window raises it.
     */
    private OptionalInt yieldOrRaise() {
        if (own.wantsWindow()) {
            program.raiseWindow();
            return OptionalInt.of(0);
        }
        ownStop.complete(StopReason.HANDED_OVER);
        return OptionalInt.empty();
    }

    private OptionalInt runFor(
            OwnerConnection connection, ProcessInvocation invocation, CompletableFuture<StopReason> stop) {
        start("satchel-client-watch", () -> {
            try {
                connection.receive();
            } catch (IOException e) {
                LOG.trace("A client's connection has ended", e);
            }
            // After its request, a client can only cancel or disconnect.
            stop.complete(StopReason.CANCELLED);
        });
        return program.run(
                invocation, new StandardStreams(connection.stream(Kind.OUT), connection.stream(Kind.ERR)), stop);
    }

    private static void start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
    }
}
