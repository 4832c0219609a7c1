package dev.satchel.client.remotes.s3;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.plain.PlainRemote;
import dev.satchel.protocol.s3.S3Address;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.function.Supplier;

/** Opens {@code s3:} addresses. */
public final class S3RemoteProvider implements RemoteProvider {
    private final HttpSender http;
    private final Settings settings;

    @Inject
    public S3RemoteProvider(HttpSender http, Settings settings) {
        this.http = http;
        this.settings = settings;
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        URI uri = address.uri();
        String bucket = uri.getAuthority().replaceFirst(".*@", "");
        S3Address place = S3Address.parse(
                "s3://" + bucket + uri.getPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()));
        return new PlainRemote(new S3Site(
                http, settings, place, () -> AwsAccount.of(address.user().orElse(null), credentials.get())));
    }
}
