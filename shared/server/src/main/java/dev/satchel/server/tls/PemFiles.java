package dev.satchel.server.tls;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.disk.SavedText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * A server's identity. The two may be one file.
 *
 * @param certificate the server's own, and then those that lead to an authority
 * @param key with no passphrase
 */
public record PemFiles(Path certificate, Path key) {
    /** @throws SatchelException with what is wrong with which file */
    SSLContext load() {
        Certificate[] chain = chain();
        PrivateKey privateKey = privateKey(chain[0]);
        try {
            char[] password = new char[0];
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, password);
            store.setKeyEntry("server", privateKey, password, chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, password);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), new TrustManager[0], null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw wrong("Java cannot serve TLS with %s (%s). Make a new certificate.", certificate, e.getMessage())
                    .causedBy(e);
        }
    }

    /** Differs once either file has been replaced. */
    List<Long> stamp() {
        return Stream.of(certificate.toFile(), key.toFile())
                .flatMap(file -> Stream.of(file.lastModified(), file.length()))
                .toList();
    }

    private Certificate[] chain() {
        List<Certificate> chain = new ArrayList<>();
        try {
            for (PemBlock block : blocks(certificate, "CERTIFICATE")) {
                chain.add(CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(block.bytes())));
            }
        } catch (CertificateException | IllegalArgumentException e) {
            throw wrong("A certificate in %s is damaged. Copy the file again.", certificate)
                    .causedBy(e);
        }
        return chain.toArray(Certificate[]::new);
    }

    private PrivateKey privateKey(Certificate own) {
        PemBlock block = blocks(key, "PRIVATE KEY").get(0);
        if (block.isEncrypted()) {
            throw wrong("The key in %s has a passphrase. Write it without one: openssl pkey -in OLD -out NEW.", key);
        }
        try {
            return PrivateKeys.read(block, own.getPublicKey());
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw wrong(
                            "The key in %s does not belong to the first certificate in %s. Give the pair, with the server's own certificate first.",
                            key, certificate)
                    .causedBy(e);
        }
    }

    private static List<PemBlock> blocks(Path file, String kind) {
        try {
            List<PemBlock> blocks = PemBlock.parse(SavedText.read(file)).stream()
                    .filter(block -> block.label().endsWith(kind))
                    .toList();
            if (blocks.isEmpty()) {
                throw wrong(
                        "%s holds no %s. Give a PEM file, with a line like -----BEGIN %s-----.",
                        file, kind.toLowerCase(Locale.ROOT), kind);
            }
            return blocks;
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    private static SatchelException wrong(String format, @Nullable Object... arguments) {
        return ProblemCode.INVALID_SETTING.exception(format, arguments);
    }
}
