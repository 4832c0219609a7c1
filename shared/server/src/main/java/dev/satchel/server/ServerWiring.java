package dev.satchel.server;

import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.server.access.TokenService;
import dev.satchel.server.api.ConnectionShares;
import dev.satchel.server.api.HealthRoutes;
import dev.satchel.server.api.ReadRoutes;
import dev.satchel.server.api.SpeedRoutes;
import dev.satchel.server.api.TokenRoutes;
import dev.satchel.server.api.UpkeepRoutes;
import dev.satchel.server.api.UploadRoutes;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.commit.UploadCommitter;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.content.SuspectFiles;
import dev.satchel.server.http.PathPrefix;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.Router;
import dev.satchel.server.metrics.MetricsRoutes;
import dev.satchel.server.metrics.RequestMetrics;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.tree.TreeQueries;
import dev.satchel.server.upload.UploadLifecycle;
import dev.satchel.server.upload.UploadStaging;
import dev.satchel.storage.settings.Settings;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.server.Handler;

/** Puts a server's parts together. It avoids Guice for speed, because the embedded server starts with every command. */
final class ServerWiring {
    private final TokenService tokens;
    private final PathPrefix prefix;
    private final RequestMetrics metrics = new RequestMetrics();
    private final List<Route> routes = new ArrayList<>();

    ServerWiring(ServerOptions options, ServerBackend backend, ServerUpkeep upkeep) {
        Settings settings = options.settings();
        Clock clock = options.clock();
        Catalog catalog = backend.catalog();
        PackStore store = backend.store();
        ServerLimits limits = ServerSettings.limits(settings);
        ServerDisk disk = ServerBackend.diskOf(options);

        tokens = new TokenService(catalog, clock, options.adminToken());
        TreeQueries queries = new TreeQueries(catalog);
        ContentReader contentReader = new ContentReader(catalog, store);
        UploadLifecycle uploads = new UploadLifecycle(catalog, clock, settings);
        UploadStaging staging = new UploadStaging(catalog, store, disk, uploads, limits);
        UploadCommitter committer =
                new UploadCommitter(catalog, uploads, staging, contentReader, backend.scratch(), limits, clock);

        ConnectionShares shares = new ConnectionShares(
                settings.get(ServerSettings.THREADS), Runtime.getRuntime().maxMemory(), clock);

        routes.addAll(new HealthRoutes(catalog, store).routes());
        routes.addAll(
                new ReadRoutes(queries, contentReader, new SuspectFiles(catalog, contentReader), limits, shares, clock)
                        .routes());
        routes.addAll(new UploadRoutes(uploads, staging, committer, shares).routes());
        routes.addAll(new SpeedRoutes(shares).routes());
        routes.addAll(new UpkeepRoutes(upkeep).routes());
        routes.addAll(new TokenRoutes(tokens, queries).routes());
        routes.addAll(
                new WebWiring(catalog, queries, contentReader, uploads, staging, committer, disk).routes(options));
        routes.addAll(new MetricsRoutes(metrics, catalog, options.data()).routes());
        prefix = options.exposure().prefix();
    }

    TokenService tokens() {
        return tokens;
    }

    Handler handler() {
        return new Router(routes, tokens, prefix, metrics);
    }
}
