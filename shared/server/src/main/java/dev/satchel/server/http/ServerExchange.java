package dev.satchel.server.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenUser;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** One request and its reply. */
public final class ServerExchange {
    private final Request request;
    private final Response response;
    private final PathPrefix prefix;
    private String wildcard = "";
    private Supplier<TokenUser> signIn = () -> {
        throw new IllegalStateException("The route needs no role");
    };
    private @Nullable TokenUser user;
    private @Nullable InputStream body;

    ServerExchange(Request request, Response response, PathPrefix prefix) {
        this.request = request;
        this.response = response;
        this.prefix = prefix;
    }

    public Request request() {
        return request;
    }

    public Response response() {
        return response;
    }

    /** The caller, on a route that needs a role. */
    public TokenUser user() {
        return requireNonNull(user);
    }

    /** Checks the token again, as it may have been revoked while a long body arrived. */
    public void confirmUser() {
        user = signIn.get();
    }

    /** What the star in the route's template stands for. */
    public String name() {
        return UrlNames.decode(wildcard);
    }

    /** What the two stars in the route's template stand for. */
    public RemotePath path() {
        return UrlNames.decodePath(wildcard);
    }

    public boolean endsWithSlash() {
        return wildcard.endsWith("/");
    }

    public @Nullable String parameter(String name) {
        for (String pair :
                requireNonNullElse(request.getHttpURI().getQuery(), "").split("&")) {
            if (pair.startsWith(name + "=")) {
                return UrlNames.decode(pair.substring(name.length() + 1).replace('+', ' '));
            }
        }
        return null;
    }

    /** The revision that the {@code at} parameter asks for; null for the newest. */
    public @Nullable Revision at() {
        String at = parameter("at");
        return at == null ? null : Revision.parse(at);
    }

    /** A header of the request, with repeats joined by commas. */
    public @Nullable String header(String name) {
        List<String> values = request.getHeaders().getValuesList(name);
        return values.isEmpty() ? null : String.join(", ", values);
    }

    public void setHeader(String name, Object value) {
        response.getHeaders().put(name, value.toString());
    }

    /** An encoded path on this server as the caller must write it, which is with the proxy's prefix. */
    public String link(String path) {
        return prefix.orForwarded(header("X-Forwarded-Prefix")).path() + path;
    }

    public boolean isHead() {
        return HttpMethod.HEAD.is(request.getMethod());
    }

    public boolean hasBody() {
        return request.getLength() > 0 || request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING);
    }

    public InputStream body() {
        if (body == null) {
            body = Content.Source.asInputStream(request);
        }
        return body;
    }

    /** The whole of a body that must be small. */
    public byte[] body(int limit) throws IOException {
        byte[] bytes = request.getLength() > limit ? null : body().readNBytes(limit + 1);
        if (bytes == null || bytes.length > limit) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The request is past the limit of %,d bytes. Send it in parts.", limit);
        }
        return bytes;
    }

    public <T> T body(JsonCodec<T> codec) throws IOException {
        return codec.decode(body(WireApi.MAX_JSON_BYTES));
    }

    public void reply(int status) {
        response.setStatus(status);
    }

    public <T> void reply(int status, JsonCodec<T> codec, T message) throws IOException {
        reply(status, WireApi.JSON_TYPE, codec.encode(message));
    }

    public void reply(int status, String type, byte[] content) throws IOException {
        response.getHeaders().put(HttpHeader.CONTENT_LENGTH, content.length);
        stream(status, type).write(content);
    }

    /**
     * The reply's body, unbuffered. Do not close it: it is completed if the endpoint returns, and broken off if it
     * throws.
     */
    public OutputStream stream(int status, String type) {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
        return Content.Sink.asOutputStream(response);
    }

    void routed(String routeWildcard) {
        wildcard = routeWildcard;
    }

    void signInBy(Supplier<TokenUser> check) {
        signIn = check;
        confirmUser();
    }

    /** Whether a body is on its way. A client that sent {@code Expect: 100-continue} holds it back until it is read. */
    boolean isSending() {
        return hasBody() && (body != null || !request.getHeaders().contains(HttpHeader.EXPECT));
    }

    /** Gives back the buffers of a body that was not read to its end. */
    void release() throws IOException {
        if (body != null) {
            body.close();
        }
    }
}
