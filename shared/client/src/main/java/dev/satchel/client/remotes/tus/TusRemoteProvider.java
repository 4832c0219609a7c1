package dev.satchel.client.remotes.tus;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.util.function.Supplier;

/** Opens {@code tus+http:} and {@code tus+https:} addresses. */
public final class TusRemoteProvider implements RemoteProvider {
    private final HttpSender http;
    private final Settings settings;

    @Inject
    public TusRemoteProvider(HttpSender http, Settings settings) {
        this.http = http;
        this.settings = settings;
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        return new TusRemote(new TusRequests(http, address, credentials), settings);
    }
}
