package dev.satchel.client.remotes.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.Remote;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The process that owns the journal has keys in its variables, and runs a command that was given none. */
@Timeout(120)
class ForwardedKeysTest {
    private static final Map<String, String> NO_KEYS = Map.of("AWS_EC2_METADATA_DISABLED", "true");

    @Test
    void aCommandWithoutKeysDoesNotSignWithThoseOfTheProcess(@TempDir Path home) throws IOException {
        AtomicInteger requests = new AtomicInteger();
        HttpServer store = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        store.createContext("/", exchange -> {
            requests.incrementAndGet();
            exchange.sendResponseHeaders(403, -1);
            exchange.close();
        });
        store.start();
        ProcessBuilder owner = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Duser.home=" + home,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Owner.class.getName(),
                        "s3://bucket?endpoint=http://127.0.0.1:"
                                + store.getAddress().getPort())
                .redirectErrorStream(true);
        owner.environment().keySet().removeIf(name -> name.startsWith("AWS_"));
        owner.environment().putAll(NO_KEYS);
        owner.environment().putAll(Map.of(AwsAccount.KEY, "owner", AwsAccount.SECRET, "secret"));
        Process process = owner.start();
        try {
            assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                    .contains("No keys for S3");
            assertThat(requests).hasValue(0);
        } finally {
            process.destroyForcibly();
            store.stop(0);
        }
    }

    static final class Owner {
        private Owner() {}

        public static void main(String[] arguments) {
            try (HttpSender http = new HttpSender(Settings.DEFAULTS);
                    Remote remote = new S3RemoteProvider(http, Settings.DEFAULTS)
                            .open(RemoteAddress.parse(arguments[0]), () -> new Credentials(null, NO_KEYS))) {
                remote.check(Cancellation.never());
            } catch (SatchelException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
