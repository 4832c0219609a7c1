package dev.satchel.client.remotes.s3;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.plain.PlainRemote;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.s3.S3Address;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;

/** Opens {@code s3:} addresses. */
public record S3RemoteProvider(HttpSender http, Settings settings) implements RemoteProvider {
    public static final List<String> SCHEMES = List.of("s3");

    private static final URI AMAZON = URI.create("https://s3.amazonaws.com");

    @Inject
    public S3RemoteProvider {}

    @Override
    public RemoteDescription describe(RemoteAddress address) {
        try {
            S3Address parsed = parse(address);
            return new RemoteDescription(
                            "S3", requireNonNullElse(parsed.endpoint(), AMAZON), RemoteDescription.SignIn.SECRET_KEY)
                    .with("Bucket", parsed.bucket())
                    .with("Prefix", parsed.prefix())
                    .with("Region", parsed.region())
                    .with("Access key", address.user().orElse(null));
        } catch (SatchelException malformed) {
            return new RemoteDescription("S3", AMAZON, RemoteDescription.SignIn.SECRET_KEY);
        }
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        return new PlainRemote(new S3Site(
                http,
                settings,
                parse(address),
                () -> AwsAccount.of(address.user().orElse(null), credentials.get())));
    }

    private static S3Address parse(RemoteAddress address) {
        URI uri = address.uri();
        String bucket = uri.getAuthority().replaceFirst(".*@", "");
        return S3Address.parse(
                "s3://" + bucket + uri.getPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()));
    }
}
