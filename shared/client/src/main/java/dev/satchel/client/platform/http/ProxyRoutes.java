package dev.satchel.client.platform.http;

import static java.util.Objects.requireNonNullElse;

import org.apache.hc.client5.http.impl.auth.CredentialsProviderBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/** Has HttpClient take the proxy that was chosen for each request. */
final class ProxyRoutes extends DefaultRoutePlanner {
    private static final String PROXY = "satchel.proxy";

    ProxyRoutes() {
        super(null);
    }

    /** The context that sends {@code message} through {@code proxy}. */
    static HttpClientContext through(ProxyChooser.Choice proxy, HttpRequest message) {
        HttpHost host = new HttpHost(
                proxy.address().getScheme(),
                HttpSettings.hostOf(proxy.address()),
                Integer.parseInt(proxy.address().toString().replaceFirst(".*:", "")));
        HttpClientContext context = HttpClientContext.create();
        context.setAttribute(PROXY, host);
        String user = proxy.user();
        String password = requireNonNullElse(proxy.credentials().secret(), "");
        if (user != null && message.getScheme().equals("https")) {
            context.setCredentialsProvider(CredentialsProviderBuilder.create()
                    .add(host, user, password.toCharArray())
                    .build());
        } else if (user != null) {
            // With no tunnel, a challenge would come only after a body that cannot be repeated.
            message.setHeader("Proxy-Authorization", HttpCall.basic(user, password));
        }
        return context;
    }

    @Override
    protected @Nullable HttpHost determineProxy(HttpHost target, HttpContext context) {
        return (HttpHost) context.getAttribute(PROXY);
    }
}
