package dev.satchel.desktop;

import dev.satchel.client.Credentials;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The embedded server. It starts when first needed, on a free loopback port, with a token that lasts for this run. */
final class HomeServer implements EmbeddedServer {
    private static final int TOKEN_BYTES = 32;

    private record Running(SatchelServer server, Endpoint endpoint) {}

    private final Path data;
    private final Settings settings;
    private @Nullable Running running;
    private boolean closed;

    HomeServer(Path data, Settings settings) {
        this.data = data;
        this.settings = settings;
    }

    @Override
    public synchronized Endpoint start() {
        if (closed) {
            throw ProblemCode.CANCELLED.exception("Satchel is closing.");
        }
        if (running == null) {
            byte[] random = new byte[TOKEN_BYTES];
            new SecureRandom().nextBytes(random);
            String token = HexFormat.of().formatHex(random);
            SatchelServer server = SatchelServer.start(ServerOptions.in(data)
                    .withPort(0)
                    .withAdminToken(token)
                    .withSettings(settings)
                    .orAsSet());
            running = new Running(server, new Endpoint(server.uri(), Credentials.of(token)));
        }
        return running.endpoint();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (running != null) {
            running.server().close();
            running = null;
        }
    }
}
