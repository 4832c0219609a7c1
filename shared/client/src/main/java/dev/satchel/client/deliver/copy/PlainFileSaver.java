package dev.satchel.client.deliver.copy;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceFile;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.client.platform.FreeNames;
import dev.satchel.client.platform.StreamSlices;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.DurableFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.slf4j.LoggerFactory;

/**
 * Writes files into a folder of the user's. It replaces nothing, and a file has its name only once it is whole and on the
 * disk. Saving the same again adds nothing. For one thread.
 */
final class PlainFileSaver {
    private static final String DAMAGED = ".damaged";

    /** Writes a file's content, and returns whether all of it was sound. */
    interface Content {
        boolean writeTo(StreamSlices.Sink sink) throws IOException;
    }

    private final Path folder;
    private final Cancellation cancellation;
    private final List<String> remarks = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private int files;
    private long bytes;

    PlainFileSaver(Path folder, Cancellation cancellation) {
        this.folder = folder.toAbsolutePath();
        this.cancellation = cancellation;
    }

    /** Saves the first of these copies of one source that is sound, or else what is left of the first. */
    void save(RemotePath path, List<CopiedSource> copies, CopyFolder from) {
        PrivateCopy checker = new PrivateCopy(from, copies, List.of(), damaged -> {});
        CopiedSource best = copies.size() == 1
                ? copies.get(0)
                : copies.stream()
                        .filter(copy -> checker.check(copy, read -> {}, cancellation))
                        .findFirst()
                        .orElse(copies.get(0));
        SourceFile source = best.source();
        save(path, source.modifiedMillis(), source.executable(), sink -> {
            try (CopyReader reader = new CopyReader(from.fileOf(best), best)) {
                return reader.readAll(sink, cancellation);
            }
        });
        if (best.sha256() == null) {
            remark("'%s' was copied by a version of Satchel that kept no checksums.".formatted(path));
        }
    }

    void save(RemotePath path, long modifiedMillis, boolean executable, Content content) {
        LocalIo.run(folder, () -> {
            DurableFiles.createFolders(folder);
            Path draft = folder.resolve(".satchel-" + UUID.randomUUID() + ".part");
            try {
                MessageDigest digest = Sha256.newDigest();
                boolean sound = write(draft, content, digest);
                describe(draft, modifiedMillis, executable);
                long size = Files.size(draft);
                if (!sound && size == 0) {
                    fault("Satchel's copy of '%s' is gone.".formatted(path));
                    return;
                }
                Path place = name(draft, path, sound ? "" : DAMAGED, Sha256.finish(digest));
                if (!sound) {
                    fault("Satchel's copy of '%s' is damaged. What is left of it is in %s.".formatted(path, place));
                    return;
                }
                files++;
                bytes += size;
                if (!folder.relativize(place)
                        .toString()
                        .replace(folder.getFileSystem().getSeparator(), "/")
                        .equals(path.toString())) {
                    remark("'%s' was saved as %s.".formatted(path, place));
                }
            } finally {
                Files.deleteIfExists(draft);
            }
        });
    }

    /** Saves bytes that are no file of the user's, and so are not counted as one. */
    void saveAside(RemotePath path, Content content) {
        int filesBefore = files;
        long bytesBefore = bytes;
        save(path, System.currentTimeMillis(), false, content);
        files = filesBefore;
        bytes = bytesBefore;
    }

    void remark(String sentence) {
        remarks.add(sentence);
    }

    void fault(String sentence) {
        faults.add(sentence);
    }

    SavedFiles report() {
        return new SavedFiles(folder, files, bytes, remarks, faults);
    }

    private static boolean write(Path draft, Content content, MessageDigest digest) throws IOException {
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            OutputStream out = Channels.newOutputStream(channel);
            boolean sound = content.writeTo((piece, offset, length) -> {
                digest.update(piece, offset, length);
                out.write(piece, offset, length);
            });
            channel.force(true);
            return sound;
        }
    }

    /** The content matters more than these, which some disks refuse. */
    private static void describe(Path file, long modifiedMillis, boolean executable) {
        try {
            Files.setLastModifiedTime(file, FileTime.fromMillis(modifiedMillis));
            if (executable) {
                Set<PosixFilePermission> mode = Files.getPosixFilePermissions(file);
                mode.add(PosixFilePermission.OWNER_EXECUTE);
                Files.setPosixFilePermissions(file, mode);
            }
        } catch (IOException | UnsupportedOperationException e) {
            LoggerFactory.getLogger(PlainFileSaver.class).debug("A saved file's time or mode was refused", e);
        }
    }

    /** If this disk cannot hold the path, or a file is in its way, uses a simplified name at the top of the folder. */
    private Path name(Path draft, RemotePath path, String ending, Sha256 content) throws IOException {
        try {
            return name(draft, path.parent().child(path.name() + ending), content);
        } catch (IOException | SatchelException refused) {
            cancellation.check();
            String plain = path.name().replaceAll("[^\\p{L}\\p{N}._-]", "_");
            return name(
                    draft,
                    RemotePath.of("file-" + plain.substring(Math.max(0, plain.length() - 50)) + ending),
                    content);
        }
    }

    private Path name(Path draft, RemotePath wanted, Sha256 content) throws IOException {
        long size = Files.size(draft);
        Predicate<RemotePath> taken = path -> {
            Path place = LocalIo.resolve(folder, path);
            return LocalIo.look(place)
                    .filter(there -> !there.isRegularFile()
                            || there.size() != size
                            || !LocalIo.sha256(place, cancellation).equals(content))
                    .isPresent();
        };
        Path place = LocalIo.resolve(folder, taken.test(wanted) ? FreeNames.beside(wanted, taken) : wanted);
        if (!Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
            DurableFiles.createFolders(requireNonNull(place.getParent()));
            Files.move(draft, place);
        }
        DurableFiles.forceFolderOf(place);
        return place;
    }
}
