package dev.satchel.testkit.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.satchel.testkit.FileTree;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FaultyLinkTest {
    private static final byte[] BODY = FileTree.bytes(300_000, 1);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final List<byte[]> received = new CopyOnWriteArrayList<>();
    private HttpServer echo;
    private FaultyLink link;

    @BeforeEach
    void start() throws IOException {
        echo = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        echo.createContext("/", exchange -> {
            try (exchange) {
                byte[] body = exchange.getRequestBody().readAllBytes();
                received.add(body);
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        });
        echo.start();
        link = FaultyLink.to(echo.getAddress().getPort());
    }

    @AfterEach
    void stop() {
        link.close();
        echo.stop(0);
    }

    @Test
    void passesAndRecordsPlainAndChunkedBodies() throws Exception {
        link.up().capture();
        assertThat(send(plain()).body()).isEqualTo(BODY);
        assertThat(send(chunked()).body()).isEqualTo(BODY);
        assertThat(link.requests()).extracting(SeenRequest::isChunked).containsExactly(false, true);
        assertThat(link.up().captured()).startsWith("POST /echo").hasSize((int)
                link.up().bytes());
        assertThat(link.down().bytes()).isGreaterThan(2L * BODY.length);
    }

    @Test
    void aLostReplyAndAGatewayTimeoutStillReachTheServer() throws Exception {
        link.once(any -> true, Fault.loseReply());
        assertThatThrownBy(() -> send(plain())).isInstanceOf(IOException.class);
        link.once(any -> true, Fault.gatewayTimeout());
        assertThat(send(plain()).statusCode()).isEqualTo(504);
        assertThat(received).hasSize(2);
    }

    @Test
    void aPortalABodyLimitAndACutKeepTheRequestFromTheServer() throws Exception {
        link.once(any -> true, Fault.portalRedirect());
        assertThat(send(plain()).headers().firstValue("Location")).hasValue("/login");
        link.once(any -> true, new Fault.CutRequest(1000));
        assertThatThrownBy(() -> send(plain())).isInstanceOf(IOException.class);
        link.limitBodies(100_000);
        assertThat(send(plain()).statusCode()).isEqualTo(413);
        assertThat(send(chunked()).statusCode()).isEqualTo(413);
        assertThat(received).isEmpty();
    }

    @Test
    void corruptsTheChosenByte() throws Exception {
        link.once(any -> true, new Fault.CorruptRequest(200_000));
        assertThat(Arrays.mismatch(send(plain()).body(), BODY)).isEqualTo(200_000);
        link.once(any -> true, new Fault.CorruptReply(200_000));
        assertThat(Arrays.mismatch(send(plain()).body(), BODY)).isBetween(199_000, 200_000);
    }

    @Test
    void passesNothingWhileStalledOrOfflineAndWorksOnceHealed() throws Exception {
        link.stall();
        assertThatThrownBy(() -> send(plain().timeout(Duration.ofMillis(200))))
                .isInstanceOf(HttpTimeoutException.class);
        link.goOffline();
        assertThatThrownBy(() -> send(plain())).isInstanceOf(IOException.class);
        assertThat(received).isEmpty();
        link.heal();
        assertThat(send(plain()).body()).isEqualTo(BODY);
    }

    @Test
    void isNoFasterThanItsShape() throws Exception {
        link.shape(Shape.of(3_000_000, Duration.ofMillis(100)));
        long start = System.nanoTime();
        assertThat(send(plain()).body()).isEqualTo(BODY);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(380));
    }

    private HttpRequest.Builder plain() {
        return HttpRequest.newBuilder(link.uri().resolve("/echo")).POST(BodyPublishers.ofByteArray(BODY));
    }

    private HttpRequest.Builder chunked() {
        return plain().POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(BODY)));
    }

    private HttpResponse<byte[]> send(HttpRequest.Builder request) throws Exception {
        return http.send(request.build(), BodyHandlers.ofByteArray());
    }
}
