package dev.satchel.client.http;

import dev.satchel.client.Cancellation;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Sends requests over one pool of connections. Safe from any thread, and it costs nothing until it is first used. */
@Singleton
public final class Http implements AutoCloseable {
    private final Settings settings;
    private @Nullable Connections connections;

    @Inject
    public Http(Settings settings) {
        this.settings = settings;
    }

    /**
     * Sends a request and waits for the head of its reply, whatever its status. The caller closes the reply.
     *
     * @throws SatchelException {@code UNREACHABLE}, {@code UNTRUSTED}, {@code CANCELLED}, or what the body threw
     */
    public Reply send(Request request, Cancellation cancellation) {
        cancellation.check();
        return connections().send(request, cancellation);
    }

    /** Breaks off whatever is still being sent. */
    @Override
    public synchronized void close() {
        if (connections != null) {
            connections.close();
            connections = null;
        }
    }

    private synchronized Connections connections() {
        if (connections == null) {
            connections = new Connections(settings);
        }
        return connections;
    }
}
