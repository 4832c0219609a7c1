package dev.satchel.client.platform.http;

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
public final class HttpSender implements AutoCloseable {
    private final Settings settings;
    private final ProxyChooser proxies;
    private @Nullable HttpConnections connections;

    /** A client that knows no saved password for its proxy. */
    public HttpSender(Settings settings) {
        this(settings, new ProxyChooser(settings, System.getenv(), proxy -> Credentials.NONE));
    }

    @Inject
    HttpSender(Settings settings, Provider<Remotes> remotes) {
        this(
                settings,
                new ProxyChooser(
                        settings, System.getenv(), proxy -> remotes.get().credentials(proxy)));
    }

    HttpSender(Settings settings, ProxyChooser proxies) {
        this.settings = settings;
        this.proxies = proxies;
    }

    /** How the proxy for an address is chosen. */
    public ProxyChooser proxies() {
        return proxies;
    }

    /**
     * Sends a request and waits for the head of its reply, whatever its status. The caller closes the reply.
     *
     * @throws SatchelException {@code UNREACHABLE}, {@code UNTRUSTED}, {@code CANCELLED}, or what the body threw
     */
    public HttpReply send(HttpCall request, Cancellation cancellation) {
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

    private synchronized HttpConnections connections() {
        if (connections == null) {
            connections = new HttpConnections(settings);
        }
        return connections;
    }

    private void checkSecrecy(HttpCall request) {
        String host = HttpSettings.hostOf(request.uri());
        if (request.carriesSecret()
                && request.uri().getScheme().equals("http")
                && !HostNames.isLoopback(host)
                && !settings.get(HttpSettings.ALLOW_PLAIN.named(host))) {
            throw HttpProblems.plainSecret(host);
        }
    }
}
