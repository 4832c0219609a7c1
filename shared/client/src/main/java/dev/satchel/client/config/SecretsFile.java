package dev.satchel.client.config;

import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.disk.SavedText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Secrets in a properties file that only its owner can read, keyed by address. */
final class SecretsFile implements SecretStore {
    private static final String FORMAT_KEY = "format";
    private static final String FORMAT = "1";

    private final Path file;
    private @Nullable Properties known;

    SecretsFile(Path file) {
        this.file = file;
    }

    @Override
    public synchronized Optional<String> find(RemoteAddress remote) {
        if (known == null) {
            known = read();
        }
        return Optional.ofNullable(known.getProperty(remote.toString()));
    }

    @Override
    public synchronized String save(RemoteAddress remote, String secret) {
        Properties secrets = read();
        secrets.setProperty(remote.toString(), secret);
        write(secrets);
        return "It is kept in " + file + ", which only you can read.";
    }

    @Override
    public synchronized void forget(RemoteAddress remote) {
        Properties secrets = read();
        if (secrets.remove(remote.toString()) != null) {
            write(secrets);
        }
    }

    private Properties read() {
        Properties secrets = new Properties();
        try {
            if (Files.exists(file)) {
                secrets.load(new StringReader(SavedText.read(file)));
            }
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        } catch (IllegalArgumentException e) {
            throw ProblemCode.INVALID_SETTING.exception("%s is damaged. Delete it, and sign in again.", file);
        }
        if (!secrets.getProperty(FORMAT_KEY, FORMAT).equals(FORMAT)) {
            throw ProblemCode.NEWER_FORMAT.exception("%s was written by a newer Satchel. Install the newer one.", file);
        }
        return secrets;
    }

    private void write(Properties secrets) {
        secrets.setProperty(FORMAT_KEY, FORMAT);
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            secrets.store(bytes, "Satchel's tokens and passwords. Show this file to nobody.");
            DurableFiles.replace(file, bytes.toByteArray());
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
        known = secrets;
    }
}
