package dev.satchel.server.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Role;
import dev.satchel.server.access.Tokens;
import dev.satchel.server.access.User;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a request's route, signs its caller in, and turns a failure into a problem document. */
public final class Router extends Handler.Abstract {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);

    private final List<Route> routes;
    private final Tokens tokens;

    public Router(List<Route> routes, Tokens tokens) {
        this.routes = List.copyOf(routes);
        this.tokens = tokens;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        long started = System.nanoTime();
        String id = Replies.requestId(request);
        Replies.mark(response, id);
        Exchange exchange = new Exchange(request, response, "", null);
        try {
            try {
                Route route = find(request, response);
                String wildcard = requireNonNull(route.match(pathOf(request)));
                exchange = new Exchange(request, response, wildcard, signIn(request, route.role()));
                route.endpoint().serve(exchange);
            } catch (IOException | RuntimeException e) {
                refuse(exchange, id, e);
            } finally {
                exchange.release();
            }
            long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started);
            LOG.debug("[{}] {} {} {} in {} ms", id, request.getMethod(), pathOf(request), response.getStatus(), millis);
            callback.succeeded();
        } catch (IOException e) {
            LOG.info("[{}] {} {} was broken off: {}", id, request.getMethod(), pathOf(request), e.toString());
            callback.failed(new Request.Handler.AbortException(e));
        }
        return true;
    }

    private Route find(Request request, Response response) {
        String path = pathOf(request);
        List<Route> fitting =
                routes.stream().filter(route -> route.match(path) != null).toList();
        for (Route route : fitting) {
            if (route.method().equals(request.getMethod())) {
                return route;
            }
        }
        signIn(request, Role.READ_ONLY);
        if (fitting.isEmpty()) {
            throw ProblemCode.NOT_FOUND.exception("The server has no such address. Files are under /files/.");
        }
        String allowed = fitting.stream().map(Route::method).distinct().collect(Collectors.joining(", "));
        response.getHeaders().put(HttpHeader.ALLOW, allowed);
        throw ProblemCode.UNSUPPORTED.exception("This address takes only %s.", allowed);
    }

    private @Nullable User signIn(Request request, @Nullable Role role) {
        if (role == null) {
            return null;
        }
        String token = Credentials.tokenOf(request.getHeaders().get(HttpHeader.AUTHORIZATION))
                .orElseThrow(() -> ProblemCode.UNAUTHORIZED.exception(
                        "This server needs a token. Ask its operator for one, and sign in with it."));
        User user = tokens.authenticate(token)
                .orElseThrow(() -> ProblemCode.UNAUTHORIZED.exception(
                        "The server does not accept this token. Check it, or ask the operator for a new one."));
        user.require(role);
        return user;
    }

    /** @throws IOException if the reply has begun, so that breaking the connection is the only way to say so */
    private static void refuse(Exchange exchange, String id, Exception failure) throws IOException {
        Request request = exchange.request();
        SatchelException problem = Replies.problemOf(failure);
        String what = request.getMethod() + " " + pathOf(request);
        if (problem.code() == ProblemCode.INTERNAL) {
            LOG.error("[{}] {} failed", id, what, failure);
        } else if (problem.code().status() >= HttpStatus.INTERNAL_SERVER_ERROR_500) {
            LOG.warn("[{}] {}: {} ({})", id, what, problem.code().text(), String.valueOf(problem.getCause()));
        } else {
            LOG.info("[{}] {}: {}", id, what, problem.code().text());
        }
        if (exchange.response().isCommitted()) {
            throw new IOException(problem.code().text(), failure);
        }
        if (!(failure instanceof IOException) && pathOf(request).startsWith(Api.ROOT)) {
            exchange.drain(Api.MAX_CONTENT_BYTES);
        }
        int status = problem.code().status();
        exchange.reply(status, Api.PROBLEM_TYPE, Replies.problem(exchange.response(), id, status, problem));
    }

    private static String pathOf(Request request) {
        return requireNonNullElse(request.getHttpURI().getPath(), "");
    }
}
