package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.storage.disk.LocalProblems;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Forwards a request to the journal's owner, or becomes the owner. It tries again if the owner ends first. */
public final class RequestDispatcher {
    /** As shells report a command that Ctrl-C ended. */
    public static final int CANCELLED = 130;

    private static final Duration RETRY = Duration.ofMillis(15);
    /** After handing the journal over to a window, a command waits this long so that the window gets the lock. */
    private static final Duration HAND_OVER_PAUSE = Duration.ofMillis(500);

    private static final long EXPLAIN_AFTER_SECONDS = 10;

    private final Path home;
    private final OwnerFolder folder;
    private final Supplier<OwnedProgram> programs;
    private final StandardStreams streams;
    private final CompletableFuture<StopReason> stop = new CompletableFuture<>();
    private volatile @Nullable ForwardingClient client;
    private volatile boolean settled;

    /** {@code programs} is asked each time that this process becomes the owner, and must return at once. */
    public RequestDispatcher(Path home, Supplier<OwnedProgram> programs, StandardStreams streams) {
        this.home = home;
        this.folder = new OwnerFolder(home);
        this.programs = programs;
        this.streams = streams;
    }

    /** Returns the exit code. */
    public int run(OwnerRequest request) {
        CompletableFuture.delayedExecutor(EXPLAIN_AFTER_SECONDS, TimeUnit.SECONDS, Runnable::run)
                .execute(this::explainWait);
        try {
            while (!stop.isDone()) {
                Optional<OwnerConnection> connection = folder.connect();
                OptionalInt exit = connection.isPresent() ? forward(connection.get(), request) : tryToOwn(request);
                if (exit.isPresent()) {
                    return exit.getAsInt();
                }
                pause(RETRY);
            }
            return CANCELLED;
        } catch (IOException e) {
            throw LocalProblems.of(home, e);
        } finally {
            settled = true;
        }
    }

    /** Asks the command to stop, wherever it runs. {@link #run} returns when it has. */
    public void cancel() {
        stop.complete(StopReason.CANCELLED);
    }

    private OptionalInt forward(OwnerConnection connection, OwnerRequest request) throws IOException {
        ForwardingClient forwarding = new ForwardingClient(connection, streams);
        client = forwarding;
        return forwarding.forward(request, stop);
    }

    private OptionalInt tryToOwn(OwnerRequest request) throws IOException {
        Optional<Closeable> lock = folder.tryLock();
        if (lock.isEmpty()) {
            return OptionalInt.empty();
        }
        settled = true;
        OptionalInt exit;
        try (Closeable held = lock.get();
                JournalOwner owner = new JournalOwner(folder, held, programs.get(), request)) {
            exit = owner.run(streams, stop);
        }
        if (exit.isEmpty()) {
            pause(HAND_OVER_PAUSE);
        }
        return exit;
    }

    private void explainWait() {
        ForwardingClient forwarding = client;
        if (!settled && (forwarding == null || !forwarding.hasBegun())) {
            new PrintStream(streams.err(), true, UTF_8)
                    .println("Waiting for the Satchel that is using " + home
                            + ". If it is suspended, resume or end it.");
        }
    }

    private void pause(Duration time) {
        if (!stop.isDone()) {
            LockSupport.parkNanos(time.toNanos());
        }
    }
}
