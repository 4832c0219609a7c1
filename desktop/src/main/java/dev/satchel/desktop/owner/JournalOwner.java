package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/** A process's time as the owner of the journal: it runs its own request, and its guests' beside it. */
final class JournalOwner implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalOwner.class);
    /** Most commands finish within this, which is quicker for them than booting the journal again. */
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
    private final RunningCommands runs = new RunningCommands();
    private final Set<OwnerConnection> links = ConcurrentHashMap.newKeySet();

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
        start("satchel-listener", this::admitGuests);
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

    /** The journal is let go before the lock is, and the lock before the guests, who then race for it. */
    @Override
    public void close() throws IOException {
        try (lock;
                program) {
            listener.close();
            folder.removeSocket();
            runs.end(ownStop.isDone() ? Duration.ZERO : GRACE, PATIENCE);
        } finally {
            for (OwnerConnection link : links) {
                link.close();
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

    private void admitGuests() {
        try {
            while (true) {
                OwnerConnection link = new OwnerConnection(listener.accept());
                links.add(link);
                start("satchel-guest", () -> serve(link));
            }
        } catch (IOException e) {
            if (listener.isOpen()) {
                LOG.error("No more commands can be forwarded to this process", e);
            }
        }
    }

    private void serve(OwnerConnection link) {
        CompletableFuture<StopReason> stop = new CompletableFuture<>();
        try (link) {
            Optional<OwnerRequest> request =
                    OwnerRequest.fromBytes(link.receive().body());
            if (request.isEmpty()) {
                link.send(OwnerConnection.Kind.ERR, OTHER_VERSION.getBytes(UTF_8));
                link.send(OwnerConnection.Kind.EXIT, (byte) 1);
            } else if (runs.enter(stop)) {
                link.send(OwnerConnection.Kind.BEGUN);
                OptionalInt exit = request.get().wantsWindow()
                        ? yieldOrRaise()
                        : runFor(link, request.get().invocation(), stop);
                if (exit.isPresent()) {
                    link.send(OwnerConnection.Kind.EXIT, (byte) exit.getAsInt());
                }
            }
        } catch (IOException e) {
            LOG.debug("A guest has gone", e);
        } finally {
            links.remove(link);
            runs.leave(stop);
        }
    }

    /** A window opens in the process that asked for it, where the user's display is, so a command makes way. */
    private OptionalInt yieldOrRaise() {
        if (own.wantsWindow()) {
            program.raiseWindow();
            return OptionalInt.of(0);
        }
        ownStop.complete(StopReason.HANDED_OVER);
        return OptionalInt.empty();
    }

    private OptionalInt runFor(OwnerConnection link, ProcessInvocation invocation, CompletableFuture<StopReason> stop) {
        start("satchel-guest-watch", () -> {
            try {
                link.receive();
            } catch (IOException e) {
                LOG.trace("A guest's link has ended", e);
            }
            // All that a guest can still do is cancel or go.
            stop.complete(StopReason.CANCELLED);
        });
        return program.run(
                invocation,
                new StandardStreams(link.stream(OwnerConnection.Kind.OUT), link.stream(OwnerConnection.Kind.ERR)),
                stop);
    }

    private static void start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
    }
}
