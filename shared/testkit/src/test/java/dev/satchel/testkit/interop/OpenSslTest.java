package dev.satchel.testkit.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.server.NetworkExposure;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.http.PathPrefix;
import dev.satchel.server.tls.PemFiles;
import dev.satchel.testkit.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys in the forms that OpenSSL writes, and curl as the judge of the certificate. */
@Tag("interop")
class OpenSslTest {
    @TempDir
    Path work;

    @Test
    void servesWithEachKindOfKeyAndTakesUpARenewal() {
        certify("genrsa -traditional -out key.pem 2048");
        try (TestServer server = TestServer.startWith(work.resolve("data"), this::withTls)) {
            String health = server.running().uri() + "/healthz";
            assertThat(Programs.run(work, "curl", "-sS", "--cacert", "cert.pem", health))
                    .isEqualTo("ok\n");

            for (String newKey : List.of(
                    "ecparam -genkey -name prime256v1 -out key.pem",
                    "ecparam -genkey -name secp521r1 -out key.pem",
                    "genpkey -algorithm ed25519 -out key.pem",
                    "genpkey -algorithm rsa -out key.pem")) {
                certify(newKey);
                assertThat(Programs.run(work, "curl", "-sS", "--cacert", "cert.pem", health))
                        .isEqualTo("ok\n");
            }

            openssl("genpkey -algorithm rsa -out key.pem");
            assertThat(Programs.run(work, "curl", "-sS", "--cacert", "cert.pem", health))
                    .as("in mid-renewal")
                    .isEqualTo("ok\n");
        }
    }

    @Test
    void saysThatAKeyHasAPassphrase() {
        certify("genpkey -algorithm rsa -out key.pem");
        for (String form : List.of("", " -traditional")) {
            openssl("genrsa" + form + " -aes128 -passout pass:secret -out key.pem 2048");
            assertThatThrownBy(() -> TestServer.startWith(work.resolve("data"), this::withTls))
                    .hasMessageContaining("has a passphrase");
        }
    }

    private ServerOptions withTls(ServerOptions options) {
        return options.withExposure(new NetworkExposure(
                new PemFiles(work.resolve("cert.pem"), work.resolve("key.pem")), false, PathPrefix.NONE));
    }

    private void certify(String newKey) {
        openssl(newKey);
        openssl("req -x509 -key key.pem -out cert.pem -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1");
    }

    private void openssl(String arguments) {
        Programs.run(work, (Object[]) ("openssl " + arguments).split(" "));
    }
}
