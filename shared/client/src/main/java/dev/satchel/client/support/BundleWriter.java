package dev.satchel.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.satchel.client.Bundle;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Dossier;
import dev.satchel.client.Finding;
import dev.satchel.client.Home;
import dev.satchel.client.Inspector;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.storage.disk.SavedText;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.storage.sql.DatabaseException;
import jakarta.inject.Inject;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a support bundle. Of the home folder's own files it reads the settings and the log, and no other. */
record BundleWriter(Home home, Inspector inspector, Remotes remotes, Clock clock) {
    private static final int CHANGES_OF_A_FINISHED_TRANSACTION = 1000;
    private static final List<String> LOGS = List.of("satchel.1.log", "satchel.log");
    private static final Pattern SECRET_VARIABLE = Pattern.compile("(?i)(SATCHEL|AWS)_.*(TOKEN|SECRET|PASSWORD|KEY).*");
    private static final Logger LOG = LoggerFactory.getLogger(BundleWriter.class);

    @Inject
    BundleWriter {}

    void write(OutputStream out, List<Finding> findings, boolean masked, Cancellation cancellation) throws IOException {
        List<TransactionInfo> transactions = transactions();
        Redaction withoutSecrets = new WithoutSecrets(knownSecrets(transactions));
        Redactor redactor = new Redactor(masked ? new Masking(withoutSecrets) : withoutSecrets);
        try (ZipOutputStream zip = new ZipOutputStream(keptOpen(out))) {
            Bundle.Cover cover = new Bundle.Cover(
                    clock.instant(),
                    system(),
                    masked,
                    findings.stream().map(redactor::finding).toList());
            writeLines(zip, BundleLayout.COVER, BundleLayout.COVER_CODEC, List.of(cover));
            List<Dossier> heads = new ArrayList<>();
            for (TransactionInfo info : transactions) {
                cancellation.check();
                Dossier dossier = redactor.dossier(dossier(info));
                writeLines(
                        zip,
                        BundleLayout.changes(info.id()),
                        ChangeCodecs.CHANGE,
                        Iterables.limit(
                                dossier.changes(),
                                info.state().isFinished() ? CHANGES_OF_A_FINISHED_TRANSACTION : Integer.MAX_VALUE));
                heads.add(dossier.withChanges(List.of()));
            }
            writeLines(zip, BundleLayout.TRANSACTIONS, TransactionCodecs.HEAD, heads);
            UnaryOperator<String> settings =
                    line -> isComment(line) ? "#" : redactor.rules().setting(line);
            copy(zip, home.settings(), SettingsFile.NAME, settings);
            copy(zip, home.preset(), "preset.conf", settings);
            for (String log : LOGS) {
                copy(zip, home.logs().resolve(log), "logs/" + log, redactor.rules()::logLine);
            }
        }
    }

    // A bundle is needed most when the journal is damaged, so what cannot be read goes to its log.
    private List<TransactionInfo> transactions() {
        try {
            return inspector.all(Integer.MAX_VALUE);
        } catch (DatabaseException e) {
            LOG.error("The bundle lacks the transactions", e);
            return List.of();
        }
    }

    private Dossier dossier(TransactionInfo info) {
        try {
            return Dossier.of(inspector, info.id());
        } catch (DatabaseException | SatchelException e) {
            LOG.error("The bundle lacks the details of {}", info.id(), e);
            return new Dossier(info, List.of(), List.of(), List.of(), List.of(), List.of());
        }
    }

    private Set<String> knownSecrets(List<TransactionInfo> transactions) {
        Set<String> secrets = new HashSet<>();
        Stream.concat(
                        remotes.list().stream().map(Remotes.Named::address),
                        transactions.stream().map(TransactionInfo::remote))
                .distinct()
                .forEach(remote -> {
                    try {
                        Credentials credentials = remotes.credentials(remote);
                        Optional.ofNullable(credentials.secret()).ifPresent(secrets::add);
                        secrets.addAll(Maps.filterKeys(
                                        credentials.environment(),
                                        name -> SECRET_VARIABLE.matcher(name).matches())
                                .values());
                    } catch (SatchelException e) {
                        LOG.info("A saved secret cannot be read: {}", e.getMessage());
                    }
                });
        return secrets;
    }

    private void copy(ZipOutputStream zip, @Nullable Path file, String name, UnaryOperator<String> redaction)
            throws IOException {
        if (file != null && Files.isRegularFile(file)) {
            zip.putNextEntry(new ZipEntry(name));
            for (String line : SavedText.read(file).lines().toList()) {
                zip.write((redaction.apply(line) + "\n").getBytes(UTF_8));
            }
        }
    }

    /** People keep old passwords in comments. */
    private static boolean isComment(String line) {
        return line.matches("[^\\w]*[#;].*");
    }

    private static <T> void writeLines(ZipOutputStream zip, String name, Codec<T> codec, Iterable<T> values)
            throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        for (T value : values) {
            zip.write(codec.encode(value));
            zip.write('\n');
        }
    }

    private static String system() {
        return "Satchel %s, Java %s, %s %s (%s)"
                .formatted(
                        requireNonNullElse(BundleWriter.class.getPackage().getImplementationVersion(), "(unpackaged)"),
                        Runtime.version(),
                        System.getProperty("os.name"),
                        System.getProperty("os.version"),
                        System.getProperty("os.arch"));
    }

    private static OutputStream keptOpen(OutputStream out) {
        return new BufferedOutputStream(out) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }
}
