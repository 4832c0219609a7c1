package dev.satchel.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.server.access.User;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** One request and its reply. */
public final class Exchange {
    private final Request request;
    private final Response response;
    private final String wildcard;
    private final @Nullable User user;
    private @Nullable InputStream body;

    Exchange(Request request, Response response, String wildcard, @Nullable User user) {
        this.request = request;
        this.response = response;
        this.wildcard = wildcard;
        this.user = user;
    }

    public Request request() {
        return request;
    }

    public Response response() {
        return response;
    }

    /** The caller, on a route that needs a role. */
    public User user() {
        return requireNonNull(user);
    }

    /** What the star in the route's template stands for. */
    public String name() {
        return decode(wildcard);
    }

    /** What the two stars in the route's template stand for. */
    public RemotePath path() {
        RemotePath path = RemotePath.ROOT;
        for (String name : wildcard.split("/")) {
            path = name.isEmpty() ? path : path.child(decode(name));
        }
        return path;
    }

    public @Nullable String parameter(String name) {
        for (String pair :
                requireNonNullElse(request.getHttpURI().getQuery(), "").split("&")) {
            if (pair.startsWith(name + "=")) {
                return decode(pair.substring(name.length() + 1).replace('+', ' '));
            }
        }
        return null;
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

    public <T> T body(Codec<T> codec) throws IOException {
        return codec.decode(body(Api.MAX_JSON_BYTES));
    }

    public void reply(int status) {
        response.setStatus(status);
    }

    public <T> void reply(int status, Codec<T> codec, T message) throws IOException {
        reply(status, Api.JSON_TYPE, codec.encode(message));
    }

    public void reply(int status, String type, byte[] content) throws IOException {
        response.getHeaders().put(HttpHeader.CONTENT_LENGTH, content.length);
        stream(status, type).write(content);
    }

    /** The reply's body, unbuffered. Do not close it: it ends well only if the endpoint returns, and else is broken off. */
    public OutputStream stream(int status, String type) {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
        return Content.Sink.asOutputStream(response);
    }

    /** Reads and drops up to so much of the body, because a client that is still sending will not see a reply. */
    void drain(long most) throws IOException {
        if (body == null && request.getHeaders().contains(HttpHeader.EXPECT)) {
            return;
        }
        byte[] buffer = new byte[16 << 10];
        for (long left = most; left > 0; left -= buffer.length) {
            if (body().readNBytes(buffer, 0, buffer.length) < buffer.length) {
                return;
            }
        }
    }

    /** Gives back the buffers of a body that was not read to its end. */
    void release() throws IOException {
        if (body != null) {
            body.close();
        }
    }

    // Jetty's own decoding drops what follows a semicolon, and forgives bytes that are not UTF-8.
    private static String decode(String encoded) {
        try {
            String bytes = URLDecoder.decode(
                    new String(encoded.getBytes(UTF_8), StandardCharsets.ISO_8859_1).replace("+", "%2B"),
                    StandardCharsets.ISO_8859_1);
            return UTF_8.newDecoder()
                    .decode(StandardCharsets.ISO_8859_1.encode(bytes))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw ProblemCode.INVALID_PATH
                    .exception("The address is not well formed. Percent-encode its names as UTF-8.")
                    .causedBy(e);
        }
    }
}
