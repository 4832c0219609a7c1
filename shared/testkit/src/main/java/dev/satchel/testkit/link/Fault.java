package dev.satchel.testkit.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.TreeMap;

/** What the link does to one HTTP request in place of passing it on untouched. */
public sealed interface Fault {
    /** A proxy's own error page; the server never sees the request. */
    static Answer status(int status) {
        return new Answer(status, Map.of(), "<html><body><h1>Error " + status + "</h1></body></html>");
    }

    /** A hotel's sign-in page, served as if it were what was asked for. */
    static Answer portalPage() {
        return new Answer(200, Map.of(), "<html><body>Welcome! Accept the terms to go online.</body></html>");
    }

    /** A hotel's redirect to its sign-in page. */
    static Answer portalRedirect() {
        return status(302).with("Location", "/login");
    }

    /** The server does what was asked, and the connection is reset in place of its reply. */
    static Fault loseReply() {
        return new CutReply(0);
    }

    /** The server does what was asked, and a proxy that gave up waiting answers 504. */
    static Fault gatewayTimeout() {
        return new ReplaceReply(status(504));
    }

    /** The link answers by itself, and the server never sees the request. */
    record Answer(int status, Map<String, String> headers, String html) implements Fault {
        public Answer with(String header, String value) {
            Map<String, String> more = new TreeMap<>(headers);
            more.put(header, value);
            return new Answer(status, more, html);
        }

        byte[] toBytes() {
            StringBuilder reply = new StringBuilder("HTTP/1.1 " + status + " From the link\r\n");
            headers.forEach((name, value) -> reply.append(name + ": " + value + "\r\n"));
            reply.append("Content-Type: text/html\r\nConnection: close\r\n");
            reply.append("Content-Length: " + html.getBytes(UTF_8).length + "\r\n\r\n" + html);
            return reply.toString().getBytes(UTF_8);
        }
    }

    /** The server answers, and the client gets this in its place. */
    record ReplaceReply(Answer answer) implements Fault {}

    /** The connection is reset after this many bytes of the request's body, or before its last byte. */
    record CutRequest(long after) implements Fault {}

    /** The connection is reset after this many bytes of the reply, head included. */
    record CutReply(long after) implements Fault {}

    /** One byte of the request's body is inverted, if the body is that long. */
    record CorruptRequest(long offset) implements Fault {}

    /** One byte of the reply, head included, is inverted, if the reply is that long. */
    record CorruptReply(long offset) implements Fault {}

    /** The action runs just before the request is passed on. */
    record Before(Runnable action) implements Fault {}

    /** The action runs once the server has begun to answer, and before the client hears of it. */
    record After(Runnable action) implements Fault {}
}
