package dev.satchel.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import dev.satchel.client.Bundle;
import dev.satchel.client.Dossier;
import dev.satchel.client.Finding;
import dev.satchel.client.Home;
import dev.satchel.client.TransactionInfo;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.storage.disk.SavedText;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes a support bundle. Of the home folder's own files it reads the settings and the log, and no other. */
record BundleWriter(Home home, Clock clock) {
    private static final int CHANGES_OF_A_FINISHED_TRANSACTION = 1000;
    private static final List<String> LOGS = List.of("satchel.1.log", "satchel.log");

    @Inject
    BundleWriter {}

    void write(OutputStream out, BundleSource source, List<Finding> findings, boolean masked) throws IOException {
        Redaction withoutSecrets = new SecretRedaction(source.secrets());
        Redactor redactor = new Redactor(masked ? new NameMasking(withoutSecrets) : withoutSecrets);
        try (ZipOutputStream zip = new ZipOutputStream(keptOpen(out))) {
            Bundle.Cover cover = new Bundle.Cover(
                    clock.instant(),
                    system(),
                    masked,
                    findings.stream().map(redactor::finding).toList());
            writeLines(zip, BundleLayout.COVER, BundleLayout.COVER_CODEC, List.of(cover));
            List<Dossier> heads = new ArrayList<>();
            for (TransactionInfo info : source.transactions()) {
                Dossier dossier = redactor.dossier(source.dossiers().apply(info));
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

    private static void copy(ZipOutputStream zip, @Nullable Path file, String name, UnaryOperator<String> redaction)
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

    private static <T> void writeLines(ZipOutputStream zip, String name, JsonCodec<T> codec, Iterable<T> values)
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
