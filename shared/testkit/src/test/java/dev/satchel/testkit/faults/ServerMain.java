package dev.satchel.testkit.faults;

import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.cluster.S3Proxy;
import dev.satchel.testkit.process.Puppet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The process of one server. Its arguments are its folder and port, and perhaps a catalog and a store. */
final class ServerMain {
    private final Map<String, String> settings = new ConcurrentHashMap<>(S3Proxy.SERVER_SETTINGS);
    private final SatchelServer server;

    private ServerMain(ServerOptions options) {
        // Sweeps and compaction run beside the commits, and are struck by the same faults.
        settings.putAll(Map.of("server.sweep.interval", "15s", "server.sweep.grace", "1m"));
        server = SatchelServer.start(options.withSettings(Settings.of(settings)));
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

    /** A sweep reads its settings as it goes, so a span of time can be set to nothing for just one. */
    private synchronized List<?> run(List<String> words) {
        if (!words.get(0).equals("sweep-with-no")) {
            throw new IllegalArgumentException(words.toString());
        }
        settings.put(words.get(1), "0s");
        try {
            return List.of(server.upkeep().sweep(true, UpkeepListener.NONE));
        } finally {
            settings.remove(words.get(1));
        }
    }
}
