package dev.satchel.testkit.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remotes.satchel.SatchelRemoteProvider;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.SeenRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One real server for a class, and for each test a fresh remote that reaches it over a faulty link. */
@Timeout(120)
abstract class PipelineFixture {
    static final int MIB = 1 << 20;
    static final String TOKEN = "a-token-for-the-tests";

    static SatchelServer server;
    static ServerProbe probe;

    private final List<HttpSender> clients = new ArrayList<>();
    FaultyLink link;
    Remote remote;
    volatile String token = TOKEN;

    @BeforeAll
    static void startServer(@TempDir Path data) {
        server = SatchelServer.start(ServerOptions.in(data).withPort(0).withAdminToken(TOKEN));
        probe = new ServerProbe(server.uri(), TOKEN);
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @BeforeEach
    void connect() {
        link = FaultyLink.to(server.uri());
        remote = open(Map.of());
    }

    @AfterEach
    void disconnect() {
        clients.forEach(HttpSender::close);
        link.close();
    }

    /** Another remote, which knows nothing of earlier attempts, as after a restart. */
    Remote open(Map<String, String> values) {
        Settings settings = Settings.of(values);
        HttpSender http = new HttpSender(settings);
        clients.add(http);
        return new SatchelRemoteProvider(http, () -> null)
                .open(new RemoteAddress(link.uri()), () -> Credentials.of(token));
    }

    List<Basket> basketsFor(String path) {
        List<Basket> baskets = new ArrayList<>();
        remote.list(
                RemotePath.of(path),
                true,
                null,
                page -> page.stream()
                        .filter(file -> !file.entry().isFolder())
                        .map(Basket::new)
                        .forEach(baskets::add),
                Cancellation.never());
        return baskets;
    }

    Tally download(List<Basket> baskets) {
        Tally tally = new Tally();
        remote.download(baskets.iterator(), null, tally, Cancellation.never());
        assertThat(baskets).isNotEmpty().allMatch(basket -> basket.finished);
        return tally;
    }

    static boolean carriesChunks(SeenRequest request) {
        return request.pathEndsWith("/chunks");
    }

    static void assertFails(ProblemCode code, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        SatchelException.class,
                        failure -> assertThat(failure.code()).isEqualTo(code));
    }
}
