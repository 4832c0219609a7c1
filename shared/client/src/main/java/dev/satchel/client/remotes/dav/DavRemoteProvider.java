package dev.satchel.client.remotes.dav;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.plain.PlainRemote;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.function.Supplier;

/** Opens {@code dav:} and {@code davs:} addresses. */
public final class DavRemoteProvider implements RemoteProvider {
    private final HttpSender http;
    private final Settings settings;

    @Inject
    public DavRemoteProvider(HttpSender http, Settings settings) {
        this.http = http;
        this.settings = settings;
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        URI uri = address.uri();
        if (uri.getHost() == null || uri.getRawQuery() != null) {
            throw ProblemCode.INVALID_ADDRESS.exception(
                    "'%s' is not a WebDAV address. Write it as davs://[user@]host[:port]/path.", address);
        }
        String origin = (address.scheme().equals("davs") ? "https://" : "http://")
                + uri.getHost()
                + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
        String base = origin + URI.create(uri.toASCIIString()).getRawPath();
        return new PlainRemote(new DavSite(http, settings, base, address.user().orElse(null), credentials));
    }
}
