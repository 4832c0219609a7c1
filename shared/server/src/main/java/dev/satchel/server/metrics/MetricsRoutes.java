package dev.satchel.server.metrics;

import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.ServerExchange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/** Answers a scrape. */
public record MetricsRoutes(RequestMetrics requests, Catalog catalog, Path data) {

    public List<Route> routes() {
        return List.of(new Route("GET", "/metrics", TokenRole.READ_ONLY, this::scrape));
    }

    private void scrape(ServerExchange exchange) throws IOException {
        PrometheusText out = new PrometheusText();
        requests.writeTo(out);
        CatalogState state = catalog.state();
        Runtime java = Runtime.getRuntime();
        out.gauge("satchel_revision", "The newest revision.", state.head().number());
        out.gauge(
                "satchel_oldest_revision",
                "The oldest revision that is kept.",
                state.oldest().number());
        out.gauge(
                "satchel_open_uploads",
                "Unfinished uploads of all users.",
                catalog.read(tables -> tables.uploads().countOpen()));
        out.gauge(
                "satchel_damaged_chunks",
                "Copies of chunks that are recorded as damaged.",
                catalog.read(tables -> tables.damage().count()));
        out.gauge(
                "satchel_disk_free_bytes",
                "Free space on the data folder's disk.",
                data.toFile().getUsableSpace());
        out.gauge("satchel_heap_used_bytes", "Heap in use, garbage included.", java.totalMemory() - java.freeMemory());
        out.gauge("satchel_heap_max_bytes", "The most heap that Java will take.", java.maxMemory());
        exchange.reply(HttpStatus.OK_200, PrometheusText.TYPE, out.toBytes());
    }
}
