package dev.satchel.client.remotes.tus;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.WebServiceAddress;
import jakarta.inject.Inject;
import java.util.List;
import java.util.function.Supplier;

/** Opens {@code tus+http:} and {@code tus+https:} addresses. */
public record TusRemoteProvider(HttpSender http) implements RemoteProvider {
    public static final List<String> SCHEMES = List.of("tus+http", "tus+https");

    @Inject
    public TusRemoteProvider {}

    @Override
    public RemoteDescription describe(RemoteAddress address) {
        return WebServiceAddress.describe("tus", address, address.scheme().equals("tus+https"));
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        return new TusRemote(new TusRequests(http, address, credentials));
    }
}
