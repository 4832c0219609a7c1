package dev.satchel.server.api;

import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Page;
import dev.satchel.protocol.wire.Role;
import dev.satchel.protocol.wire.Token;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.server.access.Tokens;
import dev.satchel.server.http.Exchange;
import dev.satchel.server.http.Route;
import dev.satchel.server.tree.Browser;
import java.io.IOException;
import java.util.List;
import org.eclipse.jetty.http.HttpStatus;

/** The routes by which an admin manages users. */
public final class TokenRoutes {
    private final Tokens tokens;
    private final Browser browser;

    public TokenRoutes(Tokens tokens, Browser browser) {
        this.tokens = tokens;
        this.browser = browser;
    }

    public List<Route> routes() {
        return List.of(
                new Route("GET", Api.TOKENS, Role.ADMIN, this::list),
                new Route("POST", Api.TOKENS, Role.ADMIN, this::add),
                new Route("DELETE", Api.TOKENS + "/*", Role.ADMIN, this::revoke));
    }

    private void list(Exchange exchange) throws IOException {
        exchange.reply(
                HttpStatus.OK_200, Token.PAGE, new Page<>(browser.repository().head(), tokens.list(), null));
    }

    private void add(Exchange exchange) throws IOException {
        TokenRequest request = exchange.body(TokenRequest.CODEC);
        exchange.reply(HttpStatus.CREATED_201, Token.CODEC, tokens.add(request.name(), request.role()));
    }

    private void revoke(Exchange exchange) {
        tokens.revoke(exchange.name());
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }
}
