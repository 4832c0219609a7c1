package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.atOnce;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The contracts on PostgreSQL and S3, with each request going to the other of two servers. */
@Tag("interop")
class TwoServersTest implements CommitContract, AccessContract, HistoryContract {
    private static List<SatchelServer> servers;
    private static String token;

    @BeforeAll
    static void startTogether(@TempDir Path data) {
        String catalog = PostgreSql.shared().newCatalog();
        String store = S3Proxy.shared().newAddress();
        servers = atOnce(
                2,
                i -> SatchelServer.start(ServerOptions.in(data.resolve("server" + i))
                        .withCatalog(catalog)
                        .withStore(store)
                        .withSettings(Settings.of(S3Proxy.SERVER_SETTINGS))));
        List<String> shown = servers.stream()
                .flatMap(server -> server.newAdminToken().stream())
                .toList();
        assertThat(shown).hasSize(1);
        token = shown.get(0);
    }

    @AfterAll
    static void stop() {
        servers.forEach(SatchelServer::close);
    }

    @Override
    public ProtocolClient admin() {
        return new ProtocolClient(servers.stream().map(SatchelServer::uri).toList(), token);
    }

    @Test
    void asksForPatienceWhilePostgreSqlIsAwayAndThenGoesOn() {
        outlast(PostgreSql.shared()::stop, PostgreSql.shared()::start, "catalog");
    }

    @Test
    void asksForPatienceWhileTheStoreIsAwayAndThenGoesOn() {
        outlast(S3Proxy.shared()::stop, S3Proxy.shared()::start, "store");
    }

    private void outlast(Runnable stop, Runnable start, String part) {
        admin().begin().create(part + "/before", "before " + part).commit();
        WireTransaction waiting = admin().begin().create(part + "/during", "during " + part);

        stop.run();
        try {
            for (String route : List.of("/healthz", "/files/" + part + "/before")) {
                HttpResponse<byte[]> reply = admin().send("GET", route, new byte[0]);
                assertThat(reply.statusCode()).isEqualTo(503);
                assertThat(reply.headers().firstValue("Retry-After")).isPresent();
                assertThat(new String(reply.body(), UTF_8)).contains("cannot reach its " + part);
            }
            assertRefused(ProblemCode.UNAVAILABLE, waiting::commit);
        } finally {
            start.run();
        }

        for (SatchelServer server : servers) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> new ProtocolClient(server.uri(), token)
                                    .send("GET", "/healthz", new byte[0])
                                    .statusCode()
                            == 200);
        }
        waiting.commit();
        assertThat(admin().text(part + "/before")).isEqualTo("before " + part);
        assertThat(admin().text(part + "/during")).isEqualTo("during " + part);
    }
}
