package dev.satchel.server.http;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.ProblemDocument;
import dev.satchel.protocol.wire.WireApi;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** What all replies have in common, those that Jetty itself decides on included. */
public final class CommonReplies {
    private static final int RETRY_SECONDS = 2;
    private static final List<String> ABOUT_CONTENT =
            List.of("ETag", "Last-Modified", "Content-Disposition", "Repr-Digest", "Accept-Ranges");

    private CommonReplies() {}

    /** Jetty's error handler: for malformed requests, and those that come while the server drains. */
    public static boolean onJettyError(Request request, Response response, Callback callback) {
        int status = response.getStatus();
        ProblemCode code = status == HttpStatus.SERVICE_UNAVAILABLE_503
                ? ProblemCode.UNAVAILABLE
                : status >= HttpStatus.INTERNAL_SERVER_ERROR_500 ? ProblemCode.INTERNAL : ProblemCode.INVALID_REQUEST;
        SatchelException problem =
                code.exception("The server did not take the request: %s.", HttpStatus.getMessage(status));
        byte[] document = problem(response, requestId(request), status, problem);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, WireApi.PROBLEM_TYPE);
        response.write(true, ByteBuffer.wrap(document), callback);
        return true;
    }

    static String requestId(Request request) {
        String given = request.getHeaders().get(WireApi.REQUEST_ID_HEADER);
        return given != null && WireApi.isId(given)
                ? given
                : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    static void mark(Response response, String requestId) {
        response.getHeaders()
                .put(WireApi.MARKER_HEADER, Integer.toString(WireApi.VERSION))
                .put(WireApi.REQUEST_ID_HEADER, requestId)
                .put(HttpHeader.CACHE_CONTROL, "no-store")
                // Whatever a browser is shown, it runs nothing, and no page on another site can embed it.
                .put("X-Content-Type-Options", "nosniff")
                .put("Content-Security-Policy", "sandbox; default-src 'none'")
                .put("Cross-Origin-Resource-Policy", "same-origin");
    }

    /** Sets the headers of a problem, and returns its body. */
    static byte[] problem(Response response, String requestId, int status, SatchelException problem) {
        HttpFields.Mutable headers = response.getHeaders();
        ABOUT_CONTENT.forEach(headers::remove);
        if (status != HttpStatus.RANGE_NOT_SATISFIABLE_416) {
            headers.remove(HttpHeader.CONTENT_RANGE);
        }
        mark(response, requestId);
        if (status == HttpStatus.UNAUTHORIZED_401) {
            headers.add(HttpHeader.WWW_AUTHENTICATE, "Basic realm=\"Satchel\", charset=\"UTF-8\"");
            headers.add(HttpHeader.WWW_AUTHENTICATE, "Bearer realm=\"Satchel\"");
        } else if (status == HttpStatus.SERVICE_UNAVAILABLE_503) {
            headers.put(HttpHeader.RETRY_AFTER, RETRY_SECONDS);
        }
        return ProblemDocument.of(problem, requestId).encode(status);
    }
}
