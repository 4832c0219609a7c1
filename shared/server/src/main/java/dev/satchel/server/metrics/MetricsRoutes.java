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
        CatalogState repository = catalog.read(tables -> tables.revisions().repository());
        Runtime java = Runtime.getRuntime();
        out.single(
                "satchel_revision",
                "gauge",
                "The newest revision.",
                repository.head().number());
        out.single(
                "satchel_oldest_revision",
                "gauge",
                "The oldest revision that is kept.",
                repository.oldest().number());
        out.single(
                "satchel_open_uploads",
                "gauge",
                "Unfinished uploads of all users.",
                catalog.read(tables -> tables.uploads().countOpen()));
        out.single(
                "satchel_damaged_chunks",
                "gauge",
                "Copies of chunks that are recorded as damaged.",
                catalog.read(tables -> tables.damage().count()));
        out.single(
                "satchel_disk_free_bytes",
                "gauge",
                "Free space on the data folder's disk.",
                data.toFile().getUsableSpace());
        out.single(
                "satchel_heap_used_bytes",
                "gauge",
                "Heap in use, garbage included.",
                java.totalMemory() - java.freeMemory());
        out.single("satchel_heap_max_bytes", "gauge", "The most heap that Java will take.", java.maxMemory());
        exchange.reply(HttpStatus.OK_200, PrometheusText.TYPE, out.toBytes());
    }
}
