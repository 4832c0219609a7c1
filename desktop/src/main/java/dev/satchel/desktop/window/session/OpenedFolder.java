package dev.satchel.desktop.window.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder that holds the copies of opened files. People save work into it, so a file is deleted only if it is proved
 * to be what Satchel wrote: each copy has a folder of its own, named after the digests of its content and of its name.
 */
final class OpenedFolder {
    private static final Logger LOG = LoggerFactory.getLogger(OpenedFolder.class);
    private static final Duration KEPT = Duration.ofDays(1);
    private static final int DIGITS = 16;
    /** The first release named a folder after the content alone. */
    private static final Pattern COPY_FOLDER = Pattern.compile("([0-9a-f]{16})(?:-([0-9a-f]{16})-[0-9]+)?");

    private static final Pattern UNFINISHED_FETCH = Pattern.compile("\\.[0-9a-f-]+\\.part");

    private final Path root;

    OpenedFolder(Path root) {
        this.root = root;
    }

    Path root() {
        return root;
    }

    /** A free place to fetch a file to, before {@link #keep}. */
    Path newFetch() throws IOException {
        return Files.createDirectories(root).resolve("." + UUID.randomUUID() + ".part");
    }

    /** Finds a copy that still has this content. One that has been edited is skipped. */
    synchronized Optional<Path> find(Sha256 content, String name) throws IOException {
        Path place = placeFor(content, name);
        if (!Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        Files.setLastModifiedTime(requireNonNull(place.getParent()), FileTime.from(Instant.now()));
        return Optional.of(place);
    }

    /** Makes a fetched file a read-only copy called {@code name}. It replaces nothing. */
    synchronized Path keep(Path fetched, String name) throws IOException {
        Path place = placeFor(digestOf(fetched), name);
        if (!Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
            Files.createDirectories(requireNonNull(place.getParent()));
            Files.move(fetched, place);
            place.toFile().setReadOnly();
        }
        return place;
    }

    /** Deletes the unchanged copies that are over a day old, and tells whether it had to keep anything else. */
    synchronized boolean sweep() throws IOException {
        Instant oldest = Instant.now().minus(KEPT);
        boolean kept = false;
        for (Path entry : MoreFiles.listFiles(Files.createDirectories(root))) {
            try {
                if (Files.getLastModifiedTime(entry).toInstant().isBefore(oldest)) {
                    kept |= !sweep(entry);
                }
            } catch (IOException e) {
                LOG.debug("A copy is still open in another program: {}", e.toString());
            }
        }
        return kept;
    }

    /** Tells whether all of {@code entry} is gone. */
    private static boolean sweep(Path entry) throws IOException {
        if (isFile(entry) && UNFINISHED_FETCH.matcher(nameOf(entry)).matches()) {
            Files.delete(entry);
            return true;
        }
        Matcher digests = COPY_FOLDER.matcher(nameOf(entry));
        if (!digests.matches() || !Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        List<Path> files = MoreFiles.listFiles(entry);
        String nameDigest = digests.group(2);
        for (Path file : files) {
            boolean mayBeTheCopy = nameDigest == null ? files.size() == 1 : nameDigest.equals(digitsOf(nameOf(file)));
            if (mayBeTheCopy && isFile(file) && digitsOf(digestOf(file)).equals(digests.group(1))) {
                file.toFile().setWritable(true);
                Files.delete(file);
            }
        }
        try {
            Files.delete(entry);
            return true;
        } catch (DirectoryNotEmptyException e) {
            return false;
        }
    }

    /** The first place that is free or has this content. */
    private Path placeFor(Sha256 content, String name) throws IOException {
        for (int number = 1; ; number++) {
            Path place = root.resolve(digitsOf(content) + "-" + digitsOf(name) + "-" + number)
                    .resolve(name);
            if (!Files.exists(place, LinkOption.NOFOLLOW_LINKS)
                    || (isFile(place) && digestOf(place).equals(content))) {
                return place;
            }
        }
    }

    private static boolean isFile(Path path) {
        return Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
    }

    private static String nameOf(Path path) {
        return String.valueOf(path.getFileName());
    }

    private static Sha256 digestOf(Path file) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            return Sha256.of(content);
        }
    }

    private static String digitsOf(String name) {
        return digitsOf(Sha256.of(name.getBytes(UTF_8)));
    }

    private static String digitsOf(Sha256 digest) {
        return digest.toString().substring(0, DIGITS);
    }
}
