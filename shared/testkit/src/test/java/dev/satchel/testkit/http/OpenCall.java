package dev.satchel.testkit.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.Io;
import java.net.Socket;

/** A request whose body a test sends by hand, or does not. */
record OpenCall(Socket socket) implements AutoCloseable {
    OpenCall write(byte[] bytes) {
        Io.run(() -> socket.getOutputStream().write(bytes));
        return this;
    }

    /** Waits until the server, asked with {@code Expect}, has begun to read the body. */
    OpenCall awaitContinue() {
        assertThat(readUntil("\r\n\r\n")).startsWith("HTTP/1.1 100");
        return this;
    }

    /** A reply with a JSON body, headers and all. */
    String reply() {
        return readUntil("}");
    }

    @Override
    public void close() {
        Io.run(socket::close);
    }

    private String readUntil(String end) {
        return Io.get(() -> {
            socket.setSoTimeout(60_000);
            StringBuilder text = new StringBuilder();
            for (int next = 0; next >= 0 && text.indexOf(end) < 0; ) {
                next = socket.getInputStream().read();
                text.append((char) next);
            }
            return text.toString();
        });
    }
}
