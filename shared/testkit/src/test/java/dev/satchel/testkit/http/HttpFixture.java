package dev.satchel.testkit.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One server for a class of tests, each of which keeps to paths of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class HttpFixture {
    TestServer server;

    ServerOptions options(ServerOptions defaults) {
        return defaults;
    }

    @BeforeAll
    void startServer(@TempDir Path data) {
        server = TestServer.startWith(data, this::options);
    }

    @AfterAll
    void stopServer() {
        server.close();
    }

    Call call(String method, String route) {
        return new Call(server, method, route);
    }

    ProtocolClient admin() {
        return new ProtocolClient(server.uri(), server.token());
    }

    String newToken(String name, TokenRole role) {
        return TokenInfo.CODEC
                .decode(server.call("POST", WireApi.TOKENS, TokenRequest.CODEC.encode(new TokenRequest(name, role))))
                .secret();
    }

    List<UploadInfo> openUploads() {
        return UploadInfo.PAGE.decode(admin().call("GET", WireApi.UPLOADS)).items();
    }

    void assertCommits(int count, Runnable action) {
        long before = server.revision().number();
        action.run();
        assertThat(server.revision().number() - before).as("commits").isEqualTo(count);
    }

    static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
