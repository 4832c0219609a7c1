package dev.satchel.testkit.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.satchel.testkit.Io;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A plain web server on loopback, which a test tells what to answer. */
public final class MockSite implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server =
            Io.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final List<HttpExchange> seen = new CopyOnWriteArrayList<>();

    public MockSite() {
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            seen.add(exchange);
            handlers.getOrDefault(exchange.getRequestURI().getPath(), answer(404, ""))
                    .handle(exchange);
            exchange.close();
        });
        server.start();
    }

    /** {@code headers} are names and values in turn. */
    public static HttpHandler answer(int status, String body, String... headers) {
        return exchange -> {
            for (int i = 0; i < headers.length; i += 2) {
                exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
            }
            exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
            exchange.sendResponseHeaders(status, body.isEmpty() ? -1 : 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        };
    }

    /** A file that offers ranges, and gives them while {@code If-Range} names its tag. */
    public static HttpHandler file(byte[] content, String tag) {
        return file(content, tag, false);
    }

    public static HttpHandler file(byte[] content, String tag, boolean ignoresIfRange) {
        return exchange -> {
            String range = exchange.getRequestHeaders().getFirst("Range");
            boolean ranged = range != null
                    && (ignoresIfRange
                            || tag.equals(exchange.getRequestHeaders().getFirst("If-Range")));
            String[] ends =
                    (ranged ? range : "bytes=0-").substring("bytes=".length()).split("-", -1);
            int first = Integer.parseInt(ends[0]);
            int last = ends[1].isEmpty() ? content.length - 1 : Integer.parseInt(ends[1]);
            exchange.getResponseHeaders().add("ETag", tag);
            exchange.getResponseHeaders().add("Accept-Ranges", "bytes");
            if (ranged) {
                exchange.getResponseHeaders()
                        .add("Content-Range", "bytes " + first + "-" + last + "/" + content.length);
            }
            exchange.sendResponseHeaders(ranged ? 206 : 200, last - first + 1L);
            exchange.getResponseBody().write(content, first, last - first + 1);
        };
    }

    public URI uri() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    public void on(String path, HttpHandler handler) {
        handlers.put(path, handler);
    }

    /** The value of a header in each request that had it. */
    public List<String> seen(String header) {
        return seen.stream()
                .map(exchange -> exchange.getRequestHeaders().getFirst(header))
                .filter(Objects::nonNull)
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
