package dev.satchel.client.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.util.Modules;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.client.Finding.Verdict;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.config.ConfigModule;
import dev.satchel.client.facade.ClientModule;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.Settings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChecksTest {
    private static final Instant NOON = Instant.parse("2026-01-02T12:00:00Z");

    @Test
    void aSlowAnswerIsNotTakenForAWrongClock() {
        assertThat(RemoteChecks.clock(NOON.plusSeconds(200), NOON, NOON.plusSeconds(201))
                        .verdict())
                .isEqualTo(Verdict.OK);
    }

    @Test
    void aWrongClockIsToldWithItsDirection() {
        assertThat(RemoteChecks.clock(NOON.plusSeconds(600), NOON, NOON).text()).contains("10 minutes behind");
        assertThat(RemoteChecks.clock(NOON.minusSeconds(600), NOON, NOON).text())
                .contains("10 minutes ahead of");
    }

    @Test
    void aDiskWarnsBeforeItFails() {
        assertThat(LongStream.of(5L << 30, 500L << 20, 50L << 20)
                        .mapToObj(free -> HomeChecks.disk(free).verdict()))
                .containsExactly(Verdict.OK, Verdict.WARNING, Verdict.FAILED);
    }

    @Test
    void theRouteNamesItsProxyAndWarnsOfPlainHttp(@TempDir Path home) {
        Settings settings =
                Settings.of(Map.of("http.proxy", "http://proxy.example:3128", "http.proxy-bypass", "nas.example"));
        RouteChecks route = Guice.createInjector(Modules.override(new ConfigModule(home), new ClientModule(home))
                        .with(binder -> {
                            binder.bind(Settings.class).toInstance(settings);
                            binder.bind(EmbeddedServer.class).toProvider(() -> null);
                        }))
                .getInstance(RouteChecks.class);
        RemoteAddress office = RemoteAddress.parse("davs://office.example/files");
        RemoteAddress nas = RemoteAddress.parse("s3://bucket?endpoint=http://nas.example:9000");

        assertThat(route.proxy(office).text()).contains("proxy.example:3128");
        assertThat(route.proxy(nas).text()).contains("no proxy");
        assertThat(route.tls(nas, null).verdict()).isEqualTo(Verdict.WARNING);
        assertThat(route.tls(office, null).verdict()).isEqualTo(Verdict.OK);
        assertThat(route.tls(office, new Problem(ProblemCode.UNREACHABLE, "No answer."))
                        .verdict())
                .isEqualTo(Verdict.SKIPPED);
        assertThat(route.tls(office, new Problem(ProblemCode.UNTRUSTED, "Expired."))
                        .verdict())
                .isEqualTo(Verdict.FAILED);
    }
}
