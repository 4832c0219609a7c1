package dev.satchel.server.api;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.SpeedBodies;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.ServerExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/** Takes and gives bytes of no meaning, with which a client measures its link. */
public record SpeedRoutes(ConnectionShares shares) {
    public List<Route> routes() {
        return List.of(
                new Route("GET", WireApi.SPEED, TokenRole.READ_ONLY, shares.advising(SpeedRoutes::give)),
                new Route("POST", WireApi.SPEED, TokenRole.READ_ONLY, shares.advising(SpeedRoutes::take)));
    }

    private static void give(ServerExchange exchange) throws IOException {
        String asked = requireNonNullElse(exchange.parameter("bytes"), "");
        if (!asked.matches("\\d{1,9}") || Integer.parseInt(asked) > WireApi.MAX_SPEED_BYTES) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "Give bytes as a number from 0 to %d.", WireApi.MAX_SPEED_BYTES);
        }
        int bytes = Integer.parseInt(asked);
        exchange.setHeader("Content-Length", bytes);
        SpeedBodies.write(bytes, exchange.stream(HttpStatus.OK_200, WireApi.BINARY_TYPE));
    }

    private static void take(ServerExchange exchange) throws IOException {
        long length = exchange.request().getLength();
        if (length < 0 || length > WireApi.MAX_SPEED_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "Send at most %d bytes, with a Content-Length.", WireApi.MAX_SPEED_BYTES);
        }
        exchange.body().transferTo(OutputStream.nullOutputStream());
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }
}
