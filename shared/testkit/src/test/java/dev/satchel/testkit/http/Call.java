package dev.satchel.testkit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.testkit.Io;
import dev.satchel.testkit.ServerProbe;
import java.io.ByteArrayInputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** One request by a program that knows nothing of Satchel. */
final class Call {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final String method;
    private final URI uri;
    private final Map<String, String> headers = new LinkedHashMap<>();

    Call(ServerProbe server, String method, String route) {
        this.method = method;
        this.uri = URI.create(server.uri() + route);
        as(server.token());
    }

    Call as(String token) {
        return with("Authorization", "Bearer " + token);
    }

    /** A null value takes the header away. */
    Call with(String header, Object value) {
        headers.compute(header, (name, old) -> value == null ? null : value.toString());
        return this;
    }

    Reply send() {
        return send(HttpRequest.BodyPublishers.noBody());
    }

    Reply send(String body) {
        return send(body.getBytes(UTF_8));
    }

    Reply send(byte[] body) {
        return send(HttpRequest.BodyPublishers.ofByteArray(body));
    }

    Reply sendChunked(byte[] body) {
        return send(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)));
    }

    /** Sends the headers, and leaves a body of this length to the test. */
    OpenCall open(long length) {
        StringBuilder head = new StringBuilder(
                method + " " + uri.getRawPath() + " HTTP/1.1\r\nHost: " + uri.getAuthority() + "\r\n");
        with("Content-Length", length).with("Connection", "close");
        headers.forEach(
                (name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
        return new OpenCall(Io.get(() -> new Socket(uri.getHost(), uri.getPort())))
                .write((head + "\r\n").getBytes(UTF_8));
    }

    private Reply send(HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(uri).timeout(Duration.ofMinutes(2)).method(method, body);
        headers.forEach(request::header);
        return new Reply(Io.get(() -> HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray())));
    }
}
