package dev.satchel.desktop.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

class ServerLogTest {
    private static final String TOKEN = "not-for-the-log";

    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final Logger serverLog = (Logger) LoggerFactory.getLogger("dev.satchel.server");
    private final AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
            lines.add(new String(new LineEncoder().encode(event), UTF_8));
        }
    };

    @BeforeEach
    void listen() {
        appender.start();
        serverLog.addAppender(appender);
        serverLog.setLevel(Level.DEBUG);
    }

    @AfterEach
    void stopListening() {
        serverLog.detachAppender(appender);
        serverLog.setLevel(null);
    }

    @Test
    void logsWhatARequestDidUnderItsIdAndWithoutItsToken(@TempDir Path data) throws Exception {
        try (SatchelServer server = SatchelServer.start(ServerOptions.in(data).withAdminToken(TOKEN))) {
            put(server, "good", TOKEN);
            put(server, "bad", TOKEN + "-mistyped");
        }

        assertThat(lines)
                .anyMatch(line -> line.contains("request=good") && line.contains("is revision 1"))
                .anyMatch(line -> line.contains("request=bad") && line.contains("PUT /files/a: 401"))
                .noneMatch(line -> line.contains(TOKEN));
    }

    private static void put(SatchelServer server, String id, String token) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(server.uri().resolve("/files/a?key=" + token))
                .header("Authorization", "Bearer " + token)
                .header("X-Request-Id", id)
                .PUT(HttpRequest.BodyPublishers.ofString("a"))
                .build();
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.discarding());
    }
}
