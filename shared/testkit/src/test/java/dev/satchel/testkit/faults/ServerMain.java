package dev.satchel.testkit.faults;

import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.cluster.S3Proxy;
import dev.satchel.testkit.process.Puppet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The process of one server. Its arguments are its folder and port, and perhaps a catalog and a store. */
final class ServerMain {
    private final ServerOptions options;
    private SatchelServer server;

    private ServerMain(ServerOptions options) {
        this.options = options;
        // Sweeps and compaction run beside the commits, and are struck by the same faults.
        start(Map.of("server.sweep.interval", "15s", "server.sweep.grace", "1m"));
    }

    public static void main(String[] arguments) throws IOException {
        Path data = Path.of(arguments[0]);
        ServerOptions options = ServerOptions.in(data)
                .withPort(Integer.parseInt(arguments[1]))
                .withAdminToken(TestServer.TOKEN)
                .withCatalog(arguments.length > 2 ? arguments[2] : null)
                .withStore(arguments.length > 2 ? arguments[3] : null);
        Puppet.obey(data, () -> new ServerMain(options)::run);
    }

    private List<?> run(List<String> words) {
        return switch (words.get(0)) {
            case "sweep" -> List.of(server.upkeep().sweep(true, Watcher.NONE));
            case "verify" -> List.of(server.upkeep().verify(false, Watcher.NONE).faults());
            case "retain" -> {
                server.close();
                start(Map.of("server.sweep.interval", "never", "server.retention", words.get(1)));
                yield List.of();
            }
            default -> throw new IllegalArgumentException(words.toString());
        };
    }

    private void start(Map<String, String> settings) {
        Map<String, String> all = new HashMap<>(S3Proxy.SERVER_SETTINGS);
        all.putAll(settings);
        server = SatchelServer.start(options.withSettings(Settings.of(all)));
    }
}
