package dev.satchel.testkit;

import static java.util.Objects.requireNonNull;

import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A real server in this process, on loopback, which can be stopped and started again at the same address. */
public final class TestServer extends ServerProbe implements AutoCloseable {
    /** The admin token of every test server. */
    public static final String TOKEN = "token-for-tests-0123456789abcdef";

    private final Path data;
    private final ServerOptions options;
    private @Nullable SatchelServer running;

    private TestServer(Path data, int port, UnaryOperator<ServerOptions> more) {
        super(URI.create("http://127.0.0.1:" + port), TOKEN);
        this.data = data;
        this.options = more.apply(ServerOptions.in(data).withPort(port).withAdminToken(TOKEN));
    }

    public static TestServer startIn(Path data) {
        return startIn(data, Map.of());
    }

    /** Takes settings as they would be typed. */
    public static TestServer startIn(Path data, Map<String, String> settings) {
        return startWith(data, options -> options.withSettings(Settings.of(settings)));
    }

    public static TestServer startWith(Path data, UnaryOperator<ServerOptions> options) {
        TestServer server = new TestServer(data, Ports.free(), options);
        server.start();
        return server;
    }

    public Path data() {
        return data;
    }

    /** The server itself, which must be running. */
    public SatchelServer running() {
        return requireNonNull(running, "The server is stopped");
    }

    public void start() {
        if (running == null) {
            running = SatchelServer.start(options);
        }
    }

    public void stop() {
        if (running != null) {
            running.close();
            running = null;
        }
    }

    @Override
    public void close() {
        stop();
    }
}
