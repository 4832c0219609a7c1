package dev.satchel.server;

import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.upkeep.LocalUpkeep;
import dev.satchel.server.upkeep.UpkeepSchedule;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A running server, in a process of its own or embedded in another. */
public final class SatchelServer implements AutoCloseable {
    private final ServerBackend backend;
    private final JettyListener listener;
    private final LocalUpkeep upkeep;
    private final Optional<UpkeepSchedule> schedule;
    private final URI uri;
    private final Optional<String> newAdminToken;
    private boolean closed;

    private SatchelServer(ServerOptions options, ServerBackend backend, JettyListener listener) {
        this.backend = backend;
        this.listener = listener;
        this.upkeep = backend.newUpkeep(options);
        ServerWiring wiring = new ServerWiring(options, backend, upkeep);
        listener.serve(wiring.handler());
        this.uri = listener.uri();
        this.newAdminToken = wiring.tokens().ensureAdmin();
        this.schedule = options.settings()
                .get(ServerSettings.SWEEP_INTERVAL)
                .map(interval -> new UpkeepSchedule(upkeep, interval));
        schedule.ifPresent(UpkeepSchedule::start);
    }

    /**
     * Returns once the server answers.
     *
     * @throws SatchelException if the port, the catalog or the store cannot be used
     */
    public static SatchelServer start(ServerOptions options) {
        options.exposure().check(options.host());
        // Booting a database and loading Jetty take about as long as each other.
        CompletableFuture<ServerBackend> opening = CompletableFuture.supplyAsync(
                () -> ServerBackend.open(options), task -> new Thread(task, "catalog-boot").start());
        JettyListener listener = null;
        try {
            listener = new JettyListener(options);
            listener.bind();
            return new SatchelServer(options, opening.join(), listener);
        } catch (RuntimeException e) {
            opening.thenAccept(ServerBackend::close)
                    .exceptionally(failure -> null)
                    .join();
            if (listener != null) {
                listener.close();
            }
            throw e instanceof CompletionException && e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** The server's address, with the port that it was given. */
    public URI uri() {
        return uri;
    }

    /** The admin token that this start made because there was none. Show it now: only its digest is kept. */
    public Optional<String> newAdminToken() {
        return newAdminToken;
    }

    /** What {@code satchel server} asks for over HTTP, for a program that embeds the server. */
    public ServerUpkeep upkeep() {
        return upkeep;
    }

    /** Lets requests that are under way finish, and stops. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            try (listener;
                    backend) {
                listener.drain();
                schedule.ifPresent(UpkeepSchedule::close);
            }
        }
    }
}
