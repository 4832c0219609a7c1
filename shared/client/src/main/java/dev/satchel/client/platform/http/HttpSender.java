package dev.satchel.client.platform.http;

import com.google.inject.Provider;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Home;
import dev.satchel.client.Remotes;
import dev.satchel.client.platform.link.ConnectionGate;
import dev.satchel.client.platform.link.LinkMemory;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends requests over one pool of connections. Safe from any thread, and it costs nothing until it is first used. */
@Singleton
public final class HttpSender implements AutoCloseable {
    private static final int MOST_REFUSALS = 8;

    private final Settings settings;
    private final ProxyChooser proxies;
    private final HostLinks links;
    private @Nullable HttpConnections connections;

    /** A client that knows no saved password for its proxy. */
    public HttpSender(Settings settings) {
        this(settings, new ProxyChooser(settings, System.getenv(), proxy -> Credentials.NONE));
    }

    @Inject
    HttpSender(Settings settings, Provider<Remotes> remotes, Home home) {
        this(
                settings,
                new ProxyChooser(
                        settings, System.getenv(), proxy -> remotes.get().credentials(proxy)),
                new LinkMemory(home.folder().resolve("links")));
    }

    HttpSender(Settings settings, ProxyChooser proxies) {
        this(settings, proxies, new LinkMemory(null));
    }

    private HttpSender(Settings settings, ProxyChooser proxies, LinkMemory memory) {
        this.links = new HostLinks(settings, proxies, memory);
        this.settings = settings;
        this.proxies = proxies;
    }

    public HostLinks links() {
        return links;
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
        for (int refusals = 1; ; refusals++) {
            HttpReply reply = connections().send(request, proxies.to(request.uri()), cancellation);
            if (!isForTooManyConnections(request, reply) || !request.isRepeatable() || refusals == MOST_REFUSALS) {
                return reply;
            }
            reply.close();
            cancellation.pause(Duration.ofMillis(100L << refusals));
        }
    }

    /** A proxy that limits connections answers so. The gates are told, and let fewer through from now on. */
    private boolean isForTooManyConnections(HttpCall request, HttpReply reply) {
        if (reply.status() != 429 && reply.status() != 503) {
            return false;
        }
        List<ConnectionGate> gates = links.both(request.uri());
        int others = gates.stream().mapToInt(ConnectionGate::requests).sum() - (request.direction() == null ? 0 : 1);
        if (others > 0) {
            gates.forEach(gate -> gate.refused(others));
        }
        // A host that names a time is busy with more than this client.
        return others > 0 && reply.header("Retry-After").isEmpty();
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
            connections = new HttpConnections(settings, links);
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
