package dev.satchel.server;

import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.server.access.Tokens;
import dev.satchel.server.api.HealthRoutes;
import dev.satchel.server.api.ReadRoutes;
import dev.satchel.server.api.TokenRoutes;
import dev.satchel.server.api.UpkeepRoutes;
import dev.satchel.server.api.UploadRoutes;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.commit.Committer;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.Contents;
import dev.satchel.server.content.SuspectFiles;
import dev.satchel.server.http.Prefix;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.Router;
import dev.satchel.server.metrics.MetricsRoutes;
import dev.satchel.server.metrics.RequestMetrics;
import dev.satchel.server.store.Disk;
import dev.satchel.server.store.Store;
import dev.satchel.server.tree.Browser;
import dev.satchel.server.upload.Staging;
import dev.satchel.server.upload.Uploads;
import dev.satchel.storage.settings.Settings;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.server.Handler;

/** Puts a server's parts together. It is done by hand, because the embedded server starts with every command. */
final class Wiring {
    private final Tokens tokens;
    private final Prefix prefix;
    private final RequestMetrics metrics = new RequestMetrics();
    private final List<Route> routes = new ArrayList<>();

    Wiring(ServerOptions options, Backend backend, Upkeep upkeep) {
        Settings settings = options.settings();
        Clock clock = options.clock();
        Catalog catalog = backend.catalog();
        Store store = backend.store();
        ServerLimits limits = ServerSettings.limits(settings);
        Disk disk = Backend.diskOf(options);

        tokens = new Tokens(catalog, clock, options.adminToken());
        Browser browser = new Browser(catalog);
        Contents contents = new Contents(catalog, store);
        Uploads uploads = new Uploads(catalog, clock, settings);
        Staging staging = new Staging(catalog, store, disk, uploads, limits);
        Committer committer = new Committer(catalog, uploads, staging, contents, backend.scratch(), limits, clock);

        routes.addAll(new HealthRoutes(catalog, store).routes());
        routes.addAll(new ReadRoutes(browser, contents, new SuspectFiles(catalog, contents), limits, clock).routes());
        routes.addAll(new UploadRoutes(uploads, staging, committer).routes());
        routes.addAll(new UpkeepRoutes(upkeep).routes());
        routes.addAll(new TokenRoutes(tokens, browser).routes());
        routes.addAll(new WebWiring(catalog, browser, contents, uploads, staging, committer, disk).routes(options));
        routes.addAll(new MetricsRoutes(metrics, catalog, options.data()).routes());
        prefix = options.exposure().prefix();
    }

    Tokens tokens() {
        return tokens;
    }

    Handler handler() {
        return new Router(routes, tokens, prefix, metrics);
    }
}
