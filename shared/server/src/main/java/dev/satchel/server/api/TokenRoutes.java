package dev.satchel.server.api;

import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenService;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.ServerExchange;
import dev.satchel.server.tree.TreeQueries;
import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/** The routes by which an admin manages users. */
public record TokenRoutes(TokenService tokens, TreeQueries queries) {

    public List<Route> routes() {
        return List.of(
                new Route("GET", WireApi.TOKENS, TokenRole.ADMIN, this::list),
                new Route("POST", WireApi.TOKENS, TokenRole.ADMIN, this::add),
                new Route("DELETE", WireApi.TOKENS + "/*", TokenRole.ADMIN, this::revoke));
    }

    private void list(ServerExchange exchange) throws IOException {
        exchange.reply(
                HttpStatus.OK_200,
                TokenInfo.PAGE,
                new ResultPage<>(queries.state().head(), tokens.list(), null));
    }

    private void add(ServerExchange exchange) throws IOException {
        TokenRequest request = exchange.body(TokenRequest.CODEC);
        exchange.reply(HttpStatus.CREATED_201, TokenInfo.CODEC, tokens.add(request.name(), request.role()));
    }

    private void revoke(ServerExchange exchange) {
        tokens.revoke(exchange.name());
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }
}
