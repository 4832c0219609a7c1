package dev.satchel.client.http;

import java.io.IOException;
import java.io.OutputStream;

/** What a request carries. It is streamed, never held. */
public record Body(String contentType, long length, Writer writer) {
    /** The length of a body that is sent in HTTP chunks. */
    public static final long UNKNOWN_LENGTH = -1;

    /** Writes a body. It throws a failure of its own source as a {@link SatchelException}, which ends the request. */
    @FunctionalInterface
    public interface Writer {
        void writeTo(OutputStream out) throws IOException;
    }

    public static Body of(String contentType, byte[] bytes) {
        return new Body(contentType, bytes.length, out -> out.write(bytes));
    }
}
