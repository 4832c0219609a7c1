package dev.satchel.client.config;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.disk.SavedText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A properties file that only its owner can read. */
final class SecretsFile {
    private static final String FORMAT_KEY = "format";
    private static final String FORMAT = "1";

    private final Path file;
    private @Nullable Properties known;

    SecretsFile(Path file) {
        this.file = file;
    }

    Path path() {
        return file;
    }

    synchronized Optional<String> get(String key) {
        if (known == null) {
            known = read();
        }
        return Optional.ofNullable(known.getProperty(key));
    }

    /** Makes the edit as one write, unless it changes nothing. */
    synchronized void edit(Consumer<Properties> edit) {
        Properties secrets = read();
        Map<Object, Object> before = Map.copyOf(secrets);
        edit.accept(secrets);
        if (!before.equals(Map.copyOf(secrets))) {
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
