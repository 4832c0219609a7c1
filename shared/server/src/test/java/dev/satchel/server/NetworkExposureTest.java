package dev.satchel.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.SatchelException;
import dev.satchel.server.http.PathPrefix;
import dev.satchel.server.tls.PemFiles;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkExposureTest {
    private static final char[] PASSWORD = "password".toCharArray();
    private static KeyStore identity;

    @TempDir
    Path folder;

    @BeforeAll
    static void makeCertificate(@TempDir Path work) throws Exception {
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        keytool.addAll(List.of(
                "-genkeypair -alias a -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -keystore a.p12 -storepass password"
                        .split(" ")));
        assertThat(new ProcessBuilder(keytool).directory(work.toFile()).start().waitFor())
                .isZero();
        identity = KeyStore.getInstance(work.resolve("a.p12").toFile(), PASSWORD);
    }

    @Test
    void listensBeyondLoopbackOnlyWithTlsOrWhenToldTo() {
        assertThatThrownBy(() -> SatchelServer.start(ServerOptions.in(folder).withHost("0.0.0.0"))
                        .close())
                .hasMessageContaining("--allow-plain-http");
        assertThat(folder).isEmptyDirectory();
        assertThatCode(() -> {
                    NetworkExposure.LOCAL.check("localhost");
                    new NetworkExposure(null, true, PathPrefix.NONE).check("0.0.0.0");
                    new NetworkExposure(new PemFiles(folder, folder), false, PathPrefix.NONE).check("0.0.0.0");
                })
                .doesNotThrowAnyException();
    }

    @Test
    void servesHttpsFromOneFileThatHoldsKeyAndCertificate() throws Exception {
        Path both = Files.writeString(
                folder.resolve("both.pem"),
                "\uFEFF" + pem("PRIVATE KEY", identity.getKey("a", PASSWORD).getEncoded()) + certificate());
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(identity);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);

        try (SatchelServer server = start(both, both)) {
            HttpResponse<String> reply = HttpClient.newBuilder()
                    .sslContext(context)
                    .build()
                    .send(
                            HttpRequest.newBuilder(server.uri().resolve("/healthz"))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());

            assertThat(reply.sslSession()).isPresent();
            assertThat(reply.body()).isEqualTo("ok\n");
        }
    }

    @Test
    void saysWhichFileIsWrong() throws Exception {
        Path certificate = Files.writeString(folder.resolve("cert.pem"), certificate());
        Path other = Files.writeString(
                folder.resolve("other.pem"),
                pem(
                        "PRIVATE KEY",
                        KeyPairGenerator.getInstance("EC")
                                .generateKeyPair()
                                .getPrivate()
                                .getEncoded()));

        assertThatThrownBy(() -> start(certificate, other)).hasMessageContaining("other.pem does not belong to");
        assertThatThrownBy(() -> start(certificate, certificate)).hasMessageContaining("cert.pem holds no private key");
        assertThatThrownBy(() -> start(folder.resolve("none.pem"), other))
                .isInstanceOf(SatchelException.class)
                .hasMessageContaining("none.pem");
    }

    private SatchelServer start(Path certificate, Path key) {
        return SatchelServer.start(ServerOptions.in(folder.resolve("data"))
                .withExposure(new NetworkExposure(new PemFiles(certificate, key), false, PathPrefix.NONE)));
    }

    private static String certificate() throws GeneralSecurityException {
        return pem("CERTIFICATE", identity.getCertificate("a").getEncoded());
    }

    private static String pem(String label, byte[] bytes) {
        return "-----BEGIN %s-----\r\n%s\r\n-----END %s-----\r\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(bytes), label);
    }
}
