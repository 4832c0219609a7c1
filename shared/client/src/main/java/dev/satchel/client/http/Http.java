package dev.satchel.client.http;

import com.google.inject.Provider;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Remotes;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Sends requests over one pool of connections. Safe from any thread, and it costs nothing until it is first used. */
@Singleton
public final class Http implements AutoCloseable {
    private final Settings settings;
    private final Proxies proxies;
    private @Nullable Connections connections;

    /** A client that knows no saved password for its proxy. */
    public Http(Settings settings) {
        this(settings, new Proxies(settings, System.getenv(), proxy -> Credentials.NONE));
    }

    @Inject
    Http(Settings settings, Provider<Remotes> remotes) {
        this(
                settings,
                new Proxies(settings, System.getenv(), proxy -> remotes.get().credentials(proxy)));
    }

    Http(Settings settings, Proxies proxies) {
        this.settings = settings;
        this.proxies = proxies;
    }

    /** How the proxy for an address is chosen. */
    public Proxies proxies() {
        return proxies;
    }

    /**
     * Sends a request and waits for the head of its reply, whatever its status. The caller closes the reply.
     *
     * @throws SatchelException {@code UNREACHABLE}, {@code UNTRUSTED}, {@code CANCELLED}, or what the body threw
     */
    public Reply send(Request request, Cancellation cancellation) {
        cancellation.check();
        checkSecrecy(request);
        return connections().send(request, proxies.to(request.uri()), cancellation);
    }

    /** Does now, and with no network, what the first request would have to wait for. */
    public void prepare() {
        connections();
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

    private void checkSecrecy(Request request) {
        String host = HttpSettings.hostOf(request.uri());
        if (request.carriesSecret()
                && request.uri().getScheme().equals("http")
                && !Hosts.isLoopback(host)
                && !settings.get(HttpSettings.ALLOW_PLAIN.named(host))) {
            throw HttpProblems.plainSecret(host);
        }
    }
}
