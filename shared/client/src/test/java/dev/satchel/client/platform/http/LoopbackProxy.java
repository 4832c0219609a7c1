package dev.satchel.client.platform.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.platform.DaemonThreads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A proxy that wants a password, and takes every request to one port on loopback, whichever host it names. */
final class LoopbackProxy implements AutoCloseable {
    static final String USER = "ann";
    static final String PASSWORD = "p@ss";

    /** The first line of each request that was let through. */
    final List<String> passed = new CopyOnWriteArrayList<>();

    private final ServerSocket listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());

    private interface Work {
        void run() throws IOException;
    }

    LoopbackProxy(int targetPort) throws IOException {
        start(() -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                start(() -> relay(client, targetPort));
            }
        });
    }

    String address() {
        return "http://" + USER + "@127.0.0.1:" + listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void relay(Socket client, int targetPort) throws IOException {
        try (client) {
            StringBuilder head = new StringBuilder();
            for (int next;
                    head.indexOf("\r\n\r\n") < 0
                            && (next = client.getInputStream().read()) >= 0; ) {
                head.append((char) next);
            }
            if (head.indexOf("Proxy-Authorization: " + HttpCall.basic(USER, PASSWORD)) < 0) {
                say(
                        client,
                        "HTTP/1.1 407 Who\r\nProxy-Authenticate: Basic realm=\"r\"\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
                return;
            }
            passed.add(head.substring(0, head.indexOf(" HTTP/")));
            try (Socket server = new Socket(InetAddress.getLoopbackAddress(), targetPort)) {
                boolean tunnel = head.indexOf("CONNECT") == 0;
                say(tunnel ? client : server, tunnel ? "HTTP/1.1 200 OK\r\n\r\n" : head.toString());
                start(() -> server.getInputStream().transferTo(client.getOutputStream()));
                client.getInputStream().transferTo(server.getOutputStream());
            }
        }
    }

    private static void say(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    private static void start(Work work) {
        DaemonThreads.named("test-proxy")
                .newThread(() -> {
                    try {
                        work.run();
                    } catch (IOException closed) {
                        // Either end has hung up.
                    }
                })
                .start();
    }
}
