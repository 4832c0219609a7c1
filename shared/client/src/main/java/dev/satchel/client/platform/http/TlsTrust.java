package dev.satchel.client.platform.http;

import com.google.common.collect.Iterables;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.settings.Settings;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.HostnameVerificationPolicy;
import org.apache.hc.client5.http.ssl.NoopHostnameVerifier;
import org.apache.hc.client5.http.ssl.TlsSocketStrategy;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/** Sets up TLS as the settings say. Nothing is read before the first connection, which keeps a start quick. */
final class TlsTrust implements TlsSocketStrategy {
    private final Settings settings;
    private final Map<List<?>, TlsSocketStrategy> strategies = new ConcurrentHashMap<>();

    /** A certificate that was not accepted. */
    static final class Refusal extends CertificateException {
        final String fingerprint;
        final boolean pinned;

        Refusal(Sha256 fingerprint, boolean pinned, @Nullable Throwable cause) {
            super(cause);
            this.fingerprint = fingerprint.toString();
            this.pinned = pinned;
        }
    }

    TlsTrust(Settings settings) {
        this.settings = settings;
    }

    @Override
    public SSLSocket upgrade(Socket socket, String host, int port, Object attachment, HttpContext context)
            throws IOException {
        String name = host.replaceAll("[\\[\\]]", "").toLowerCase(Locale.ROOT);
        Optional<Sha256> pin = settings.get(HttpSettings.PIN.named(name));
        String file = settings.get(HttpSettings.CA_FILE);
        return strategies
                .computeIfAbsent(List.of(pin, file, new File(file).lastModified()), key -> strategy(pin, file))
                .upgrade(socket, host, port, attachment, context);
    }

    private static TlsSocketStrategy strategy(Optional<Sha256> pin, String file) {
        try {
            SSLContext tls = SSLContext.getInstance("TLS");
            CertificateCheck check = new CertificateCheck(pin.orElse(null), pin.isPresent() ? null : authorities(file));
            tls.init(null, new TrustManager[] {check}, null);
            // A pin names the very certificate, so the names in it add nothing.
            return new DefaultClientTlsStrategy(
                    tls,
                    pin.isPresent() ? HostnameVerificationPolicy.CLIENT : HostnameVerificationPolicy.BUILTIN,
                    NoopHostnameVerifier.INSTANCE);
        } catch (GeneralSecurityException | IOException e) {
            throw ProblemCode.INVALID_SETTING
                    .exception("Java cannot set up TLS. Check its trust store, or install it again.")
                    .causedBy(e);
        }
    }

    private static X509TrustManager authorities(String file) throws GeneralSecurityException, IOException {
        X509TrustManager javas = managerOf(null);
        if (file.isEmpty()) {
            return javas;
        }
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Certificate authority : Iterables.concat(List.of(javas.getAcceptedIssuers()), read(file))) {
            store.setCertificateEntry("authority " + store.size(), authority);
        }
        return managerOf(store);
    }

    private static X509TrustManager managerOf(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return (X509TrustManager) factory.getTrustManagers()[0];
    }

    private static List<Certificate> read(String file) {
        try (InputStream in = new FileInputStream(file)) {
            List<Certificate> found =
                    List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
            if (found.isEmpty()) {
                throw new CertificateException("The file is empty");
            }
            return found;
        } catch (IOException | CertificateException e) {
            throw ProblemCode.INVALID_SETTING
                    .exception("No certificate can be read from %s. Set http.ca-file to a PEM file.", file)
                    .causedBy(e);
        }
    }

    /** Trusts either one pinned certificate or a set of authorities; the other is null. */
    private record CertificateCheck(
            @Nullable Sha256 pin, @Nullable X509TrustManager authorities) implements X509TrustManager {
        @Override
        public void checkServerTrusted(X509Certificate[] chain, String kind) throws CertificateException {
            Sha256 shown = Sha256.of(chain[0].getEncoded());
            if (authorities != null) {
                try {
                    authorities.checkServerTrusted(chain, kind);
                } catch (CertificateException e) {
                    throw new Refusal(shown, false, e);
                }
            } else if (!shown.equals(pin)) {
                throw new Refusal(shown, true, null);
            }
        }

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String kind) throws CertificateException {
            throw new CertificateException("This end is never a server");
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return authorities == null ? new X509Certificate[0] : authorities.getAcceptedIssuers();
        }
    }
}
