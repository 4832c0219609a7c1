package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.protocol.ProtocolClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The contracts, on Derby and a folder. */
class EmbeddedServerTest implements CommitContract, AccessContract, HistoryContract {
    private static SatchelServer server;

    @BeforeAll
    static void start(@TempDir Path data) {
        server = SatchelServer.start(ServerOptions.in(data).withAdminToken("secret"));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Override
    public ProtocolClient admin() {
        return new ProtocolClient(server.uri(), "secret");
    }

    @Test
    void marksEveryReplyAndAsksATokenForAllButHealth() {
        ProtocolClient stranger = new ProtocolClient(server.uri(), "wrong");

        Map.of("/healthz", 200, "/files/a", 401, "/elsewhere", 401, WireApi.INFO, 401, "/files/%00", 400)
                .forEach((route, status) -> {
                    var reply = stranger.send("GET", route, new byte[0]);
                    assertThat(reply.statusCode()).as(route).isEqualTo(status);
                    assertThat(reply.headers().map()).containsKeys(WireApi.MARKER_HEADER, WireApi.REQUEST_ID_HEADER);
                });
    }

    @Test
    void tellsASenderInTheMiddleOfALargeBodyThatItsTokenIsWrong() {
        ProtocolClient stranger = new ProtocolClient(server.uri(), "wrong");

        assertRefused(ProblemCode.UNAUTHORIZED, () -> stranger.call("POST", WireApi.chunks("a"), new byte[16 << 20]));
    }

    @Test
    void refusesMalformedRequestsWithTheirCause() {
        for (String body : List.of("", "[]", "{", "{\"path\": 1}", "{\"path\": \"a\", \"limit\": -1}", "{} {}")) {
            assertRefused(ProblemCode.INVALID_REQUEST, () -> admin().call("POST", WireApi.LIST, body.getBytes(UTF_8)));
        }
        assertRefused(ProblemCode.INVALID_REQUEST, () -> admin().call("POST", WireApi.chunks("a"), new byte[7]));
        assertRefused(ProblemCode.INVALID_REQUEST, () -> admin().call("PUT", WireApi.upload("a%20b")));
        assertRefused(ProblemCode.LIMIT_EXCEEDED, () -> admin().call("POST", WireApi.commit("a"), new byte[3 << 20]));
        assertRefused(ProblemCode.INVALID_PATH, () -> admin().call("GET", "/files/%FF"));
        assertRefused(ProblemCode.INVALID_PATH, () -> admin().call("GET", "/files/a%2Fb"));
        assertRefused(ProblemCode.UNSUPPORTED, () -> admin().call("DELETE", WireApi.INFO));
        assertRefused(ProblemCode.NO_SUCH_REVISION, () -> admin().read("a", new Revision(999_999)));
    }

    @Test
    void showsANewAdminTokenOnceAndKeepsItAndTheFilesOverARestart(@TempDir Path data) {
        String token;
        try (SatchelServer first = SatchelServer.start(ServerOptions.in(data))) {
            token = first.newAdminToken().orElseThrow();
            ProtocolClient client = new ProtocolClient(first.uri(), token);
            client.begin().create("a", "kept").commit();
            assertRefused(ProblemCode.WRONG_STATE, () -> client.call("DELETE", WireApi.token("admin")));
        }
        assertRefused(
                ProblemCode.INVALID_ADDRESS,
                () -> SatchelServer.start(
                        ServerOptions.in(data).withPort(server.uri().getPort())));
        try (SatchelServer second = SatchelServer.start(ServerOptions.in(data))) {
            assertThat(second.newAdminToken()).isEmpty();
            assertThat(new ProtocolClient(second.uri(), token).text("a")).isEqualTo("kept");
        }
    }
}
