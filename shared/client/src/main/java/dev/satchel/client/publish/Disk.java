package dev.satchel.client.publish;

import dev.satchel.client.Cancellation;
import dev.satchel.client.remote.Slices;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.security.MessageDigest;
import java.util.Optional;

/** Runs work on a local file, and puts its failure into words. */
public final class Disk {
    private Disk() {}

    /** Work that gives a result. */
    public interface Query<T> {
        T get() throws IOException;
    }

    /** Work that gives none. */
    public interface Action {
        void run() throws IOException;
    }

    /** @param path what to name if it fails */
    public static <T> T get(Path path, Query<T> query) {
        try {
            return query.get();
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
    }

    public static void run(Path path, Action action) {
        try {
            action.run();
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
    }

    /** What is at {@code file} itself, be it a link. */
    public static Optional<BasicFileAttributes> look(Path file) {
        try {
            Class<? extends BasicFileAttributes> kind =
                    hasModes(file) ? PosixFileAttributes.class : BasicFileAttributes.class;
            return Optional.of(Files.readAttributes(file, kind, LinkOption.NOFOLLOW_LINKS));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    public static Sha256 sha256(Path file, Cancellation cancellation) {
        MessageDigest digest = Sha256.newDigest();
        run(file, () -> digest(file, digest, cancellation));
        return Sha256.finish(digest);
    }

    static void digest(Path file, MessageDigest digest, Cancellation cancellation) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] buffer = new byte[(int) Math.min(Files.size(file) + 1, 256 << 10)];
            Slices.forEach(in, buffer, cancellation, digest::update);
        }
    }

    /** The place of {@code path} in {@code folder}. A name that this system would read as a path is refused. */
    public static Path resolve(Path folder, RemotePath path) {
        Path file = folder;
        for (String name : path.names()) {
            try {
                Path child = file.resolve(name);
                if (!file.equals(child.getParent()) || !name.equals(String.valueOf(child.getFileName()))) {
                    throw LocalNames.cannotHold(path);
                }
                file = child;
            } catch (InvalidPathException e) {
                throw LocalNames.cannotHold(path).causedBy(e);
            }
        }
        return file;
    }

    static boolean hasModes(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
