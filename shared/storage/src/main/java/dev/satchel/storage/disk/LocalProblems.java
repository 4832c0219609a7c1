package dev.satchel.storage.disk;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Puts a failure of the local file system into one sentence that says what to do. */
public final class LocalProblems {
    // Java has no exception type for a full disk, only the system's own words.
    private static final Pattern FULL =
            Pattern.compile("no space left|not enough space|quota exceeded|disk is full", Pattern.CASE_INSENSITIVE);

    private LocalProblems() {}

    public static SatchelException of(Path path, IOException failure) {
        return describe(path, failure).causedBy(failure);
    }

    /** Whether the failure, or one of its causes, is a full disk. */
    public static boolean isDiskFull(Throwable failure) {
        for (Throwable link = failure; link != null; link = link.getCause()) {
            if (link instanceof IOException io && FULL.matcher(reason(io)).find()) {
                return true;
            }
        }
        return false;
    }

    public static SatchelException diskFull(Path path) {
        return ProblemCode.DISK_FULL.exception("The disk that holds %s is full. Free some space on it.", path);
    }

    private static SatchelException describe(Path path, IOException failure) {
        if (isDiskFull(failure)) {
            return diskFull(path);
        }
        if (failure instanceof NoSuchFileException) {
            return ProblemCode.LOCAL_FILE.exception("There is no file or folder at %s. Check the path.", path);
        }
        if (failure instanceof AccessDeniedException && DurableFiles.isOnWindows(path)) {
            return ProblemCode.LOCAL_FILE.exception(
                    "You are not allowed to use %s. Close any program that has it open, or check its permissions.",
                    path);
        }
        if (failure instanceof AccessDeniedException) {
            return ProblemCode.LOCAL_FILE.exception("You are not allowed to use %s. Check its permissions.", path);
        }
        if (failure instanceof FileAlreadyExistsException || failure instanceof NotDirectoryException) {
            return ProblemCode.LOCAL_FILE.exception(
                    "A file is in the way of %s. Move it, or choose another place.", path);
        }
        return ProblemCode.LOCAL_FILE.exception(
                "%s cannot be used (%s). Check the path and its disk.", path, reason(failure));
    }

    private static String reason(IOException failure) {
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return requireNonNullElse(reason, failure.getClass().getSimpleName());
    }
}
