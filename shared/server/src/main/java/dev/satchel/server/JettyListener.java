package dev.satchel.server;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.http.CommonReplies;
import dev.satchel.server.tls.PemFiles;
import dev.satchel.server.tls.TlsConnections;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.ArrayByteBufferPool;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.HostPort;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty, on one port. */
final class JettyListener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JettyListener.class);
    private static final int BUFFER_BYTES = 256 << 10;
    private static final int HEADER_BYTES = 32 << 10;
    private static final int BACKLOG = 1024;

    private final ServerOptions options;
    private final Server jetty;
    private final ServerConnector connector;
    private final GracefulHandler requests = new GracefulHandler();

    JettyListener(ServerOptions options) {
        this.options = options;
        QueuedThreadPool threads = new QueuedThreadPool(options.settings().get(ServerSettings.THREADS), 4);
        threads.setName("server");
        jetty = new Server(threads, null, new ArrayByteBufferPool.Quadratic(0, BUFFER_BYTES, Integer.MAX_VALUE));
        jetty.setErrorHandler(CommonReplies::onJettyError);
        jetty.setHandler(requests);
        connector =
                new ServerConnector(jetty, 1, 1, protocols(options.exposure().tls()));
        connector.setHost(options.host());
        connector.setPort(options.port());
        connector.setAcceptQueueSize(BACKLOG);
        connector.setIdleTimeout(
                options.settings().get(ServerSettings.IDLE_TIMEOUT).toMillis());
        jetty.addConnector(connector);
    }

    /** Binds the port. Connections wait until {@link #serve}. */
    void bind() {
        try {
            connector.open();
        } catch (IOException | IllegalArgumentException e) {
            Throwable reason = requireNonNullElse(e.getCause(), e);
            throw ProblemCode.INVALID_ADDRESS
                    .exception(
                            "The server cannot listen on %s port %d (%s). Choose another host or port.",
                            options.host(), options.port(), requireNonNullElse(reason.getMessage(), "unknown host"))
                    .causedBy(e);
        }
    }

    void serve(Handler handler) {
        requests.setHandler(handler);
        LifeCycle.start(jetty);
    }

    URI uri() {
        NetworkExposure exposure = options.exposure();
        String authority = HostPort.normalizeHost(options.host()) + ":" + connector.getLocalPort();
        return URI.create((exposure.tls() == null ? "http://" : "https://")
                + authority
                + exposure.prefix().path());
    }

    /** Answers new requests with 503, lets those under way finish for a while, and then closes every connection. */
    void drain() {
        Duration timeout = options.settings().get(ServerSettings.DRAIN_TIMEOUT);
        requests.shutdown()
                .completeOnTimeout(null, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (requests.getCurrentRequestCount() > 0) {
            LOG.warn("Breaking off {} requests that did not finish in time", requests.getCurrentRequestCount());
        }
        LifeCycle.stop(connector);
    }

    /** May interrupt threads, so the catalog must be closed first. */
    @Override
    public void close() {
        connector.close();
        LifeCycle.stop(jetty);
    }

    private static ConnectionFactory[] protocols(@Nullable PemFiles tls) {
        HttpConnectionFactory http = new HttpConnectionFactory(http());
        return tls == null
                ? new ConnectionFactory[] {http}
                : new ConnectionFactory[] {new TlsConnections(tls, http.getProtocol()), http};
    }

    private static HttpConfiguration http() {
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setInputBufferSize(BUFFER_BYTES);
        http.setRequestHeaderSize(HEADER_BYTES);
        http.setMaxResponseHeaderSize(2 * HEADER_BYTES);
        // Names may hold any character. No path reaches a file system, and ServerExchange decodes each name once.
        http.setUriCompliance(UriCompliance.UNSAFE);
        return http;
    }
}
