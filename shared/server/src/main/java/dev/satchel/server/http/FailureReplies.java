package dev.satchel.server.http;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.WireApi;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.LongPredicate;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Response;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a failure into a line in the log and a problem document that the sender gets to see. */
final class FailureReplies {
    private static final Logger LOG = LoggerFactory.getLogger(FailureReplies.class);
    private static final Duration LINGER = Duration.ofSeconds(30);
    private static final Duration LINGER_SILENCE = Duration.ofSeconds(5);
    private static final int BUFFER_BYTES = 64 << 10;

    private FailureReplies() {}

    /** @throws IOException if the reply has begun, so that breaking the connection is the only way to say so */
    static void answer(ServerExchange exchange, String path, String requestId, Exception failure) throws IOException {
        SatchelException problem = problemOf(failure);
        int status = HttpRefusal.statusOf(problem);
        Response response = exchange.response();
        if (failure instanceof IOException lost && response.isCommitted()) {
            throw lost;
        }
        log(exchange.request().getMethod() + " " + path, status, problem, failure);
        if (response.isCommitted()) {
            throw new IOException(problem.code().text(), failure);
        }
        // Closing while the client is still sending resets the connection, and the reply is lost with it. So the body
        // is read and dropped: before the reply on the protocol's routes, where it is bounded, and else after it, for a
        // while.
        boolean sending = exchange.isSending() && !(failure instanceof IOException);
        if (sending && path.startsWith(WireApi.ROOT)) {
            discard(exchange.body(), count -> count <= WireApi.MAX_CONTENT_BYTES);
            sending = false;
        } else if (exchange.hasBody()) {
            response.getHeaders().put(HttpFields.CONNECTION_CLOSE);
        }
        exchange.reply(status, WireApi.PROBLEM_TYPE, CommonReplies.problem(response, requestId, status, problem));
        if (sending) {
            linger(exchange);
        }
    }

    /** Failures of the server's own disks are unchecked, so an {@link IOException} comes from the client's connection. */
    private static SatchelException problemOf(Exception failure) {
        if (failure instanceof SatchelException problem) {
            return problem;
        }
        if (failure.getCause() instanceof TimeoutException && failure instanceof IOException) {
            return new HttpRefusal(
                    HttpStatus.REQUEST_TIMEOUT_408,
                    ProblemCode.INVALID_REQUEST.exception("The request's body stopped arriving. Send it again."));
        }
        if (failure instanceof IOException || failure instanceof HttpException) {
            return ProblemCode.INVALID_REQUEST.exception(
                    "The request's body was cut short or malformed. Send it again.");
        }
        return ProblemCode.INTERNAL.exception("The server failed. Give its operator the request id.");
    }

    private static void log(String what, int status, SatchelException problem, Exception failure) {
        if (problem.code() == ProblemCode.INTERNAL) {
            LOG.error("{} failed", what, failure);
        } else if (status >= HttpStatus.INTERNAL_SERVER_ERROR_500) {
            LOG.warn(
                    "{}: {} {} ({})",
                    what,
                    status,
                    problem.code().text(),
                    Objects.toString(problem.getCause(), problem.getMessage()));
        } else {
            LOG.info("{}: {} {}", what, status, problem.code().text());
        }
    }

    private static void linger(ServerExchange exchange) {
        long start = System.nanoTime();
        exchange.request()
                .getConnectionMetaData()
                .getConnection()
                .getEndPoint()
                .setIdleTimeout(LINGER_SILENCE.toMillis());
        try {
            discard(exchange.body(), count -> System.nanoTime() - start < LINGER.toNanos());
        } catch (IOException | RuntimeException e) {
            LOG.debug("The sender stopped: {}", e.toString());
        }
    }

    private static void discard(InputStream body, LongPredicate goOnAfter) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        long total = 0;
        for (int count = 0; count >= 0 && goOnAfter.test(total); count = body.read(buffer)) {
            total += count;
        }
    }
}
