package dev.satchel.client.platform;

import dev.satchel.client.Cancellation;
import java.io.IOException;
import java.io.InputStream;

/** Reads a stream a buffer at a time, and checks for cancellation after each read. */
public final class StreamSlices {
    private StreamSlices() {}

    /** Takes bytes that are valid only during the call, as a digest or an output stream does. */
    @FunctionalInterface
    public interface Sink {
        void accept(byte[] bytes, int offset, int length) throws IOException;
    }

    /** Reads {@code in} to its end through {@code buffer}, which is not empty. The caller closes the stream. */
    public static void forEach(InputStream in, byte[] buffer, Cancellation cancellation, Sink sink) throws IOException {
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            cancellation.check();
            sink.accept(buffer, 0, count);
        }
    }
}
