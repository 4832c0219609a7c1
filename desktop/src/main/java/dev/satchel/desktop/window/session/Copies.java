package dev.satchel.desktop.window.session;

import static java.util.Objects.requireNonNullElse;

import com.google.common.io.MoreFiles;
import dev.satchel.client.Browser;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Home;
import dev.satchel.client.Item;
import dev.satchel.storage.disk.LocalProblems;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies of a remote's files, fetched only to be looked at. They are read-only, so that nobody saves work into one, and
 * go after a day. Its methods do I/O.
 */
@Singleton
public final class Copies {
    private static final Logger LOG = LoggerFactory.getLogger(Copies.class);
    private static final Duration KEPT = Duration.ofDays(1);
    /** Windows drops a last dot or space, which would turn {@code a.exe.} into a program that nobody was warned of. */
    private static final Pattern UNSAFE = Pattern.compile("[\\\\/:*?\"<>|\\p{Cntrl}]|[. ]\\z");

    private final Path root;

    @Inject
    Copies(Home home) {
        root = home.folder().resolve("opened");
    }

    /** A file that is being restored or appended to has its content in no one place yet. */
    public static boolean canGive(Item item) {
        return !item.isFolder()
                && (item.source() != null || (item.stored() != null && item.mark() != Item.Mark.REPLACED));
    }

    /** A local file with the item's content: its source if that is still to be sent, else a copy. */
    public Path of(Item item, Browser browser, Cancellation cancellation) {
        Path source = item.source();
        if (source != null) {
            return source;
        }
        try {
            Files.createDirectories(root);
            sweep();
            String content = item.sha256() == null
                    ? UUID.randomUUID().toString()
                    : item.sha256().toString();
            Path copy = Files.createDirectories(root.resolve(content.substring(0, 16)))
                    .resolve(UNSAFE.matcher(item.path().name()).replaceAll("_"));
            if (!Files.exists(copy)) {
                browser.read(requireNonNullElse(item.stored(), item.path()), null, copy, cancellation);
                copy.toFile().setReadOnly();
            }
            return copy;
        } catch (IOException e) {
            throw LocalProblems.of(root, e);
        }
    }

    private void sweep() throws IOException {
        Instant oldest = Instant.now().minus(KEPT);
        for (Path folder : MoreFiles.listFiles(root)) {
            try {
                if (Files.getLastModifiedTime(folder).toInstant().isBefore(oldest)) {
                    for (Path copy : MoreFiles.listFiles(folder)) {
                        copy.toFile().setWritable(true);
                        Files.delete(copy);
                    }
                    Files.delete(folder);
                }
            } catch (IOException e) {
                LOG.debug("A copy is still open in another program: {}", e.toString());
            }
        }
    }
}
