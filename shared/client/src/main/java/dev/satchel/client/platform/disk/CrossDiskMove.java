package dev.satchel.client.platform.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;

/** Moves to another disk by copying and deleting. That takes long, so both ends may change meanwhile. */
final class CrossDiskMove {
    private final Path source;
    private final Path target;
    private final Path draft;
    private final Optional<String> replaced;

    /** Deepest first. */
    private final Deque<Copied> copied = new ArrayDeque<>();

    private record Copied(Path original, Path copy, String stamp) {}

    /** @param draft a name of Satchel's own beside the target */
    CrossDiskMove(Path source, Path target, Path draft) {
        this.source = source;
        this.target = target;
        this.draft = draft;
        this.replaced = stampOf(target);
    }

    void copy() throws IOException {
        DurableFiles.deleteTree(draft);
        try (Stream<Path> all = Files.walk(source)) {
            for (Iterator<Path> each = all.iterator(); each.hasNext(); ) {
                Path original = each.next();
                copy(original, draft.resolve(source.relativize(original)));
            }
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        for (Copied each : copied) {
            if (Files.isDirectory(each.copy(), NOFOLLOW_LINKS)) {
                DurableFiles.forceFolder(each.copy());
            }
        }
    }

    /** Gives the copy its name, and deletes the originals that are still as they were copied. */
    void finish() throws IOException {
        if (!stampOf(target).equals(replaced)) {
            DurableFiles.deleteTree(draft);
            throw ProblemCode.LOCAL_FILE.exception(
                    "%s was written just as it was to be replaced, and has been kept. Try again.", target);
        }
        DurableFiles.rename(draft, target);
        DurableFiles.forceFolderOf(target);
        for (Copied each : copied) {
            try {
                if (stampOf(each.original()).equals(Optional.of(each.stamp()))) {
                    Files.delete(each.original());
                }
            } catch (DirectoryNotEmptyException e) {
                // It is named below.
            }
        }
        if (Files.exists(source, NOFOLLOW_LINKS)) {
            throw ProblemCode.LOCAL_FILE.exception(
                    "%s changed while it was moved to %s. What changed is still in the old place: move it by hand.",
                    source, target);
        }
    }

    private void copy(Path original, Path copy) throws IOException {
        BasicFileAttributes found = Files.readAttributes(original, BasicFileAttributes.class, NOFOLLOW_LINKS);
        Files.copy(original, copy, StandardCopyOption.COPY_ATTRIBUTES, NOFOLLOW_LINKS);
        if (found.isRegularFile()) {
            // The copy of a read-only file is read-only too.
            OpenOption mode = Files.isWritable(copy) ? StandardOpenOption.WRITE : StandardOpenOption.READ;
            try (FileChannel channel = FileChannel.open(copy, mode)) {
                channel.force(true);
            }
            if (Files.mismatch(original, copy) >= 0) {
                throw ProblemCode.LOCAL_FILE.exception(
                        "The copy of %s on the other disk differs from it, so it was not moved. Try again.", original);
            }
        }
        copied.push(new Copied(original, copy, DestinationFolder.stamp(found)));
    }

    private static Optional<String> stampOf(Path file) {
        return LocalIo.look(file).map(DestinationFolder::stamp);
    }
}
