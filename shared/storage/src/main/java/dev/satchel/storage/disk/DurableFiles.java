package dev.satchel.storage.disk;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** File operations that have reached the disk when they return. */
public final class DurableFiles {
    private static final int RENAME_TRIES = 7;

    private DurableFiles() {}

    /** Makes a folder and its missing parents. */
    public static void createFolders(Path folder) throws IOException {
        Deque<Path> missing = new ArrayDeque<>();
        for (Path step = folder.toAbsolutePath();
                step.getParent() != null && !Files.isDirectory(step);
                step = step.getParent()) {
            missing.push(step);
        }
        for (Path step : missing) {
            Files.createDirectories(step);
            forceFolderOf(step);
        }
    }

    /** Gives a small file new content, whole or not at all. Where files have modes, only its owner can read it. */
    public static void replace(Path file, byte[] content) throws IOException {
        Path folder = folderOf(file);
        createFolders(folder);
        Path temporary = Files.createTempFile(folder, ".", ".tmp");
        try {
            // Not a synchronous write, which on macOS stops at the drive's cache.
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                Channels.newOutputStream(channel).write(content);
                channel.force(true);
            }
            rename(temporary, file);
        } finally {
            Files.deleteIfExists(temporary);
        }
        forceFolder(folder);
    }

    /**
     * Renames in one step, over whatever file has the new name, and forces nothing. Windows refuses while another program has
     * either open, as virus scanners and indexers do for a moment, so there it is tried for a second or so.
     */
    public static void rename(Path from, Path to) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                Files.move(from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
                return;
            } catch (FileSystemException e) {
                boolean mayPass = e instanceof AccessDeniedException || e.getClass() == FileSystemException.class;
                if (!isOnWindows(to) || !mayPass || tries == RENAME_TRIES) {
                    throw e;
                }
                LockSupport.parkNanos(MILLISECONDS.toNanos(10L << tries));
            }
        }
    }

    /** Forces a folder's list of names. Java cannot open a folder on Windows, where NTFS journals names itself. */
    public static void forceFolder(Path folder) throws IOException {
        if (isOnWindows(folder)) {
            return;
        }
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            // Some shares and FUSE mounts cannot force a folder at all, which is no lost write.
            if (!String.valueOf(e.getMessage()).matches("(Invalid argument|Operation not supported).*")) {
                throw e;
            }
        }
    }

    /** Whether it is a folder itself: neither a link, nor a Windows junction, which Java calls a folder too. */
    public static boolean isRealFolder(BasicFileAttributes unfollowed) {
        return unfollowed.isDirectory() && !unfollowed.isOther();
    }

    static boolean isOnWindows(Path path) {
        return path.getFileSystem().getSeparator().equals("\\");
    }

    /** Forces the name of a file that was just made, renamed or deleted. */
    public static void forceFolderOf(Path file) throws IOException {
        forceFolder(folderOf(file));
    }

    /** Deletes a file or a folder with all that is in it, if it is there. It follows no link and forces nothing. */
    public static void deleteTree(Path top) throws IOException {
        if (!Files.isDirectory(top, LinkOption.NOFOLLOW_LINKS)) {
            Files.deleteIfExists(top);
            return;
        }
        Files.walkFileTree(top, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes found) throws IOException {
                if (isRealFolder(found)) {
                    return FileVisitResult.CONTINUE;
                }
                Files.deleteIfExists(folder);
                return FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes found) throws IOException {
                Files.deleteIfExists(file);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                return failure instanceof NoSuchFileException
                        ? FileVisitResult.CONTINUE
                        : super.visitFileFailed(file, failure);
            }

            @Override
            public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure) throws IOException {
                if (failure != null) {
                    throw failure;
                }
                Files.deleteIfExists(folder);
                return FileVisitResult.CONTINUE;
            }
        });
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }
}
