package dev.satchel.protocol.multipart;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.UUID;

/** Writes a multipart body as a stream, and can tell its length beforehand. For one thread. */
public final class MultipartWriter {
    private final OutputStream out;
    private final String boundary;
    private boolean begun;

    /** {@code out} is never closed. */
    public MultipartWriter(OutputStream out, String boundary) {
        this.out = out;
        this.boundary = boundary;
    }

    /** A boundary that no content can be made to hold, as nobody can foresee it. It needs no quotes. */
    public static String newBoundary() {
        return "satchel-" + UUID.randomUUID().toString().replace("-", "");
    }

    /** What a part adds to the body's length, beside its content. */
    public static long partLength(String boundary, Map<String, String> headers) {
        return (long) "\r\n--".length() + boundary.length() + head(headers).length;
    }

    /** The length of a body with no parts. */
    public static long emptyLength(String boundary) {
        return (long) "--".length() + boundary.length() + "--\r\n".length();
    }

    /** Begins a part, with its headers in the map's order. Write its content to the stream itself. */
    public void beginPart(Map<String, String> headers) throws IOException {
        byte[] head = head(headers);
        delimit();
        out.write(head);
    }

    /** Ends the body. Leave it out after a failure, so that half a body cannot pass for the whole. */
    public void finish() throws IOException {
        delimit();
        out.write("--\r\n".getBytes(US_ASCII));
    }

    private void delimit() throws IOException {
        out.write(((begun ? "\r\n--" : "--") + boundary).getBytes(US_ASCII));
        begun = true;
    }

    private static byte[] head(Map<String, String> headers) {
        StringBuilder head = new StringBuilder("\r\n");
        headers.forEach((name, value) -> {
            if ((name + value).chars().anyMatch(letter -> letter == '\r' || letter == '\n')) {
                throw new IllegalArgumentException("A header holds a line break");
            }
            head.append(name).append(": ").append(value).append("\r\n");
        });
        return head.append("\r\n").toString().getBytes(UTF_8);
    }
}
