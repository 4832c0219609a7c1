package dev.satchel.server.tls;

import java.util.List;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty's TLS, which takes up a renewed certificate at the next connection. */
public final class TlsConnections extends SslConnectionFactory {
    private static final Logger LOG = LoggerFactory.getLogger(TlsConnections.class);

    private final PemFiles files;
    private List<Long> stamp;

    /** @throws SatchelException if the files cannot be used */
    public TlsConnections(PemFiles files, String nextProtocol) {
        super(new SslContextFactory.Server(), nextProtocol);
        this.files = files;
        this.stamp = files.stamp();
        getSslContextFactory().setSslContext(files.load());
        setEnsureSecureRequestCustomizer(false);
    }

    @Override
    public Connection newConnection(Connector connector, EndPoint endPoint) {
        renew();
        return super.newConnection(connector, endPoint);
    }

    private synchronized void renew() {
        List<Long> now = files.stamp();
        if (now.equals(stamp)) {
            return;
        }
        stamp = now;
        try {
            SSLContext renewed = files.load();
            getSslContextFactory().reload(factory -> factory.setSslContext(renewed));
            LOG.info("Now using the new certificate in {}", files.certificate());
        } catch (Exception e) {
            LOG.warn("Keeping the old certificate: {}", e.getMessage());
        }
    }
}
