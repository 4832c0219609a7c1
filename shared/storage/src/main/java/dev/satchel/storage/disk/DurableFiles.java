package dev.satchel.storage.disk;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.locks.LockSupport;

/** File operations that have reached the disk when they return. */
public final class DurableFiles {
    private static final int RENAME_TRIES = 7;

    private DurableFiles() {}

    /** Makes a folder and its missing parents. */
    public static void createFolders(Path folder) throws IOException {
        Path absolute = folder.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null || Files.isDirectory(absolute)) {
            return;
        }
        createFolders(parent);
        Files.createDirectories(absolute);
        forceFolder(parent);
    }

    /** Gives a small file new content, whole or not at all. Where files have modes, only its owner can read it. */
    public static void replace(Path file, byte[] content) throws IOException {
        Path folder = folderOf(file);
        createFolders(folder);
        Path temporary = Files.createTempFile(folder, ".", ".tmp");
        try {
            Files.write(temporary, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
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
        if (Files.isDirectory(top, LinkOption.NOFOLLOW_LINKS)
                && isRealFolder(Files.readAttributes(top, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS))) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(top)) {
                for (Path child : children) {
                    deleteTree(child);
                }
            }
        }
        Files.deleteIfExists(top);
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }
}
