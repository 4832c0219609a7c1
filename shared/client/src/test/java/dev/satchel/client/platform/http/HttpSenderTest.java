package dev.satchel.client.platform.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.RetryLaterException;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class HttpSenderTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final RequestBody ENDLESS = new RequestBody("application/octet-stream", 1L << 30, out -> {
        byte[] block = new byte[1 << 20];
        for (int i = 0; i < 1024; i++) {
            out.write(block);
        }
    });

    private final HttpSender patient =
            new HttpSender(Settings.of(Map.of("http.answer-timeout", "1h", "http.silence-timeout", "1h")));
    private final HttpSender hasty = new HttpSender(Settings.of(Map.of("http.silence-timeout", "300ms")));
    private final Cancellation cancellation = new Cancellation();
    private final List<HttpExchange> seen = new CopyOnWriteArrayList<>();
    private HttpServer server;

    @AfterEach
    void stop() {
        patient.close();
        hasty.close();
        if (server != null) {
            server.stop(0);
        }
    }

    @Test
    void anEncodedBodyArrivesAsItWasStored() throws IOException {
        URI uri = serve(200, Map.of("Content-Encoding", "gzip"), "not even gzip");

        try (HttpReply reply = patient.send(HttpCall.get(uri), cancellation)) {
            assertThat(reply.body()).hasContent("not even gzip");
        }
        assertThat(seen.get(0).getRequestHeaders()).doesNotContainKeys("Accept-encoding", "Upgrade");
    }

    @Test
    void aRefusedPostIsNotRepeatedAndSaysWhenToComeBack() throws IOException {
        URI uri = serve(503, Map.of("Retry-After", "7"), "busy");

        try (HttpReply reply =
                patient.send(new HttpCall("POST", uri).body(RequestBody.of("text/plain", new byte[1])), cancellation)) {
            assertThat(reply.failure())
                    .isInstanceOfSatisfying(
                            RetryLaterException.class,
                            later -> assertThat(later.delay()).hasSeconds(7));
        }
        assertThat(seen).hasSize(1);
    }

    @Test
    void aRedirectIsNotFollowedAndCountsAsOffline() throws IOException {
        URI uri = serve(302, Map.of("Location", "/login"), "moved");

        try (HttpReply reply = patient.send(HttpCall.get(uri), cancellation)) {
            assertThat(reply.failure().code()).isEqualTo(ProblemCode.UNREACHABLE);
        }
        assertThat(seen).hasSize(1);
    }

    @Test
    void aReplyThatWasReadLeavesItsConnectionForTheNext() throws IOException {
        URI uri = serve(200, Map.of(), "short");

        for (int i = 0; i < 3; i++) {
            try (HttpReply reply = patient.send(HttpCall.get(uri), cancellation)) {
                assertThat(reply.body()).hasContent("short");
            }
        }
        assertThat(seen.stream().map(HttpExchange::getRemoteAddress).distinct()).hasSize(1);
    }

    @Test
    void closingAReplyDoesNotWaitForItsEnd() throws IOException {
        URI uri = serve(HttpSenderTest::beginAndFallSilent);

        try (HttpReply reply = patient.send(HttpCall.get(uri), cancellation)) {
            assertThat(reply.body().read()).isEqualTo('a');
        }
    }

    @Test
    void silenceInsideAReplyTimesOut() throws IOException {
        URI uri = serve(HttpSenderTest::beginAndFallSilent);

        try (HttpReply reply = hasty.send(HttpCall.get(uri).allowing(Duration.ofSeconds(2)), cancellation)) {
            assertFails(() -> reply.body().readAllBytes(), ProblemCode.UNREACHABLE, "does not answer");
        }
    }

    @Test
    void aWriteThatNobodyTakesTimesOut() throws IOException {
        try (ServerSocket deaf = new ServerSocket(0, 1, LOOPBACK)) {
            HttpCall request = new HttpCall("PUT", at(deaf.getLocalPort())).body(ENDLESS);

            assertFails(() -> hasty.send(request, cancellation), ProblemCode.UNREACHABLE, "does not answer");
        }
    }

    @Test
    void cancellingEndsABlockedWrite() throws IOException {
        URI uri = serve(exchange -> cancellation.cancel());

        assertFails(
                () -> patient.send(new HttpCall("PUT", uri).body(ENDLESS), cancellation),
                ProblemCode.CANCELLED,
                "stopped");
    }

    @Test
    void aBodyWhoseSourceFailsIsNeverEndedAsIfWhole() throws IOException {
        CompletableFuture<byte[]> received = new CompletableFuture<>();
        URI uri = serve(exchange -> {
            try {
                received.complete(exchange.getRequestBody().readAllBytes());
            } catch (IOException e) {
                received.completeExceptionally(e);
            }
        });
        RequestBody failing = new RequestBody("text/plain", RequestBody.UNKNOWN_LENGTH, out -> {
            out.write(new byte[100_000]);
            await().atMost(Duration.ofSeconds(50)).until(() -> !seen.isEmpty());
            throw ProblemCode.SOURCE_CHANGED.exception("It changed.");
        });

        assertFails(
                () -> patient.send(new HttpCall("PUT", uri).body(failing), cancellation),
                ProblemCode.SOURCE_CHANGED,
                "changed");
        assertThat(received).failsWithin(Duration.ofSeconds(50)).withThrowableOfType(ExecutionException.class);
    }

    @Test
    void aServerThatIsDownIsNamed() throws IOException {
        URI uri = serve(200, Map.of(), "");
        server.stop(0);

        assertFails(() -> patient.send(HttpCall.get(uri), cancellation), ProblemCode.UNREACHABLE, uri.getAuthority());
    }

    @Test
    void aTokenWithALineBreakIsRefusedWithoutBeingShown() {
        assertThatThrownBy(() -> HttpCall.get(at(1)).signIn(null, "sec\nret"))
                .hasMessageContaining("line break")
                .hasMessageNotContaining("sec");
    }

    private static void assertFails(ThrowingCallable call, ProblemCode code, String words) {
        assertThatThrownBy(call)
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        SatchelException.class,
                        failure -> assertThat(failure.code()).isEqualTo(code));
    }

    private static void beginAndFallSilent(HttpExchange exchange) throws IOException {
        exchange.sendResponseHeaders(200, 1000);
        exchange.getResponseBody().write('a');
        exchange.getResponseBody().flush();
    }

    private URI serve(int status, Map<String, String> headers, String body) throws IOException {
        return serve(exchange -> {
            headers.forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(status, body.length());
            exchange.getResponseBody().write(body.getBytes(UTF_8));
            exchange.close();
        });
    }

    private URI serve(HttpHandler handler) throws IOException {
        server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
        server.createContext("/", exchange -> {
            seen.add(exchange);
            handler.handle(exchange);
        });
        server.start();
        return at(server.getAddress().getPort());
    }

    private static URI at(int port) {
        return URI.create("http://127.0.0.1:" + port + "/");
    }
}
