package dev.satchel.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.ServerExchange;
import dev.satchel.server.store.PackStore;
import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/** The one address that needs no token. */
public record HealthRoutes(Catalog catalog, PackStore store) {
    private static final String PATH = "/healthz";

    public List<Route> routes() {
        return List.of(new Route("GET", PATH, null, this::check), new Route("HEAD", PATH, null, this::check));
    }

    private void check(ServerExchange exchange) throws IOException {
        catalog.check();
        store.check();
        exchange.reply(HttpStatus.OK_200, "text/plain; charset=utf-8", "ok\n".getBytes(UTF_8));
    }
}
