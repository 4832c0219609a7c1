package dev.satchel.client.remotes.form;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.WebServiceAddress;
import dev.satchel.protocol.ProblemCode;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.function.Supplier;

/** Opens {@code form+http:} and {@code form+https:} addresses. */
@Singleton
public final class FormRemoteProvider implements RemoteProvider {
    public static final List<String> SCHEMES = List.of("form+http", "form+https");

    /** The parameter of the address that names the form's file field. It is not sent. */
    private static final String FIELD = "satchel-field=";

    private final HttpSender http;
    private final OpenSubmissions open = new OpenSubmissions();

    @Inject
    public FormRemoteProvider(HttpSender http) {
        this.http = http;
    }

    @Override
    public RemoteDescription describe(RemoteAddress address) {
        return WebServiceAddress.describe("Web form", address, address.scheme().equals("form+https"));
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        String[] parts =
                address.uri().toASCIIString().substring("form+".length()).split("\\?", 2);
        List<String> query = parts.length < 2 ? List.of() : List.of(parts[1].split("&"));
        String field = query.stream()
                .filter(pair -> pair.startsWith(FIELD))
                .map(pair -> URLDecoder.decode(pair.substring(FIELD.length()), UTF_8))
                .findFirst()
                .orElse("file");
        if (field.isEmpty()) {
            throw ProblemCode.INVALID_ADDRESS.exception("The address names an empty field. Write %sNAME.", FIELD);
        }
        String rest = query.stream().filter(pair -> !pair.startsWith(FIELD)).collect(joining("&"));
        URI action = URI.create(rest.isEmpty() ? parts[0] : parts[0] + "?" + rest);
        return new FormRemote(
                http,
                open,
                field,
                method -> new HttpCall(method, action)
                        .signIn(address.user().orElse(null), credentials.get().secret()));
    }
}
