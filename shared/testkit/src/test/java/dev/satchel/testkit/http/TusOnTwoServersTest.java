package dev.satchel.testkit.http;

import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** tus on PostgreSQL and S3, with each request going to the other of two servers. */
@Tag("interop")
class TusOnTwoServersTest extends TusTest {
    private ServerOptions shared;
    private TestServer second;
    private int calls;

    @Override
    ServerOptions options(ServerOptions defaults) {
        shared = super.options(defaults)
                .withCatalog(PostgreSql.shared().newCatalog())
                .withStore(S3Proxy.shared().newAddress())
                .withSettings(Settings.of(S3Proxy.SERVER_SETTINGS));
        return shared;
    }

    @BeforeAll
    void startSecond(@TempDir Path data) {
        second = TestServer.startWith(
                data,
                options -> options.withCatalog(shared.catalog())
                        .withStore(shared.store())
                        .withSettings(shared.settings())
                        .withClock(shared.clock()));
    }

    @AfterAll
    void stopSecond() {
        second.close();
    }

    @Override
    Call call(String method, String route) {
        return new Call(calls++ % 2 == 0 ? server : second, method, route);
    }
}
