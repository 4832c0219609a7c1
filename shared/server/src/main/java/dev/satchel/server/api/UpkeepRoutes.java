package dev.satchel.server.api;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.upkeep.ProgressLines;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.SweepReport;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.wire.ProblemDocument;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.ServerExchange;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The admin's routes for upkeep of a running server. An operation stops when its caller disconnects. */
public record UpkeepRoutes(ServerUpkeep upkeep) {
    private static final Logger LOG = LoggerFactory.getLogger(UpkeepRoutes.class);

    public List<Route> routes() {
        return List.of(
                withProgress(
                        WireApi.SWEEP,
                        (exchange, out, lines) ->
                                lines.succeed(upkeep.sweep(flag(exchange, "now"), lines), SweepReport.CODEC)),
                withProgress(
                        WireApi.VERIFY,
                        (exchange, out, lines) ->
                                lines.succeed(upkeep.verify(flag(exchange, "repair"), lines), VerifyReport.CODEC)),
                withProgress(WireApi.SNAPSHOT, this::snapshot),
                new Route("GET", WireApi.PACKS + "/*", TokenRole.ADMIN, this::pack));
    }

    /**
     * An operation whose reply begins at once and reports progress, so a failure comes as its last line and not as a
     * status.
     */
    private interface LongWork {
        void run(ServerExchange exchange, OutputStream out, ProgressLines lines) throws IOException;
    }

    private static Route withProgress(String path, LongWork work) {
        return new Route("POST", path, TokenRole.ADMIN, exchange -> {
            exchange.response().getHeaders().put("X-Accel-Buffering", "no");
            OutputStream out = exchange.stream(HttpStatus.OK_200, ProgressLines.TYPE);
            ProgressLines lines = new ProgressLines(out);
            try {
                work.run(exchange, out, lines);
            } catch (UncheckedIOException e) {
                throw e.getCause();
            } catch (SatchelException e) {
                if (!exchange.response().isCommitted()) {
                    throw e;
                }
                String id = exchange.response().getHeaders().get(WireApi.REQUEST_ID_HEADER);
                LOG.warn("POST {} stopped early: {}", path, e.getMessage());
                lines.fail(ProblemDocument.of(e, id));
            }
        });
    }

    private void snapshot(ServerExchange exchange, OutputStream out, ProgressLines lines) throws IOException {
        try (InputStream snapshot = upkeep.snapshot(lines)) {
            lines.succeed(true, ProgressLines.READY);
            snapshot.transferTo(out);
        }
    }

    private void pack(ServerExchange exchange) throws IOException {
        String age = requireNonNullElse(exchange.parameter("age"), "0");
        if (!exchange.name().matches("[0-9a-f]{16}") || !age.matches("\\d{1,15}")) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "A pack's id is 16 hexadecimal digits, and an age is in milliseconds.");
        }
        try (InputStream pack =
                upkeep.pack(HexFormat.fromHexDigitsToLong(exchange.name()), Duration.ofMillis(Long.parseLong(age)))) {
            OutputStream out =
                    new BufferedOutputStream(exchange.stream(HttpStatus.OK_200, WireApi.BINARY_TYPE), 256 << 10);
            pack.transferTo(out);
            out.flush();
        }
    }

    private static boolean flag(ServerExchange exchange, String name) {
        return Boolean.parseBoolean(exchange.parameter(name));
    }
}
