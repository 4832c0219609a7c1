package dev.satchel.client.gather.browse;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.ListedEntry;
import dev.satchel.client.remote.Remote;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one file for a look at it: verified, but outside the outbox, so neither queued nor resumed. */
final class PreviewReader implements DownloadTarget {
    private final ListedEntry listed;
    private final Path partial;
    private final FileChannel out;
    private final MessageDigest digest = Sha256.newDigest();
    private long written;

    private PreviewReader(ListedEntry listed, Path partial, FileChannel out) {
        this.listed = listed;
        this.partial = partial;
        this.out = out;
    }

    static void read(Remote remote, RemotePath path, @Nullable Revision at, Path file, Cancellation cancellation) {
        ListedEntry listed = remote.stat(path, at, cancellation)
                .filter(found -> !found.entry().isFolder())
                .orElseThrow(() -> ProblemCode.NOT_FOUND.exception(
                        "There is no file at '%s' on the remote. Check the path.", path));
        try {
            Path partial =
                    Files.createTempFile(requireNonNull(file.toAbsolutePath().getParent()), ".", ".part");
            try {
                try (FileChannel out = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    remote.download(
                            List.of(new PreviewReader(listed, partial, out)).iterator(),
                            at,
                            TransferMeter.none(),
                            cancellation);
                }
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    @Override
    public ListedEntry file() {
        return listed;
    }

    @Override
    public long offset() {
        return written;
    }

    @Override
    public Optional<Path> olderCopy() {
        return Optional.empty();
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        digest.update(bytes, offset, length);
        try {
            for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length); rest.hasRemaining(); ) {
                written += out.write(rest);
            }
        } catch (IOException e) {
            throw LocalProblems.of(partial, e);
        }
    }

    @Override
    public void restart() {
        digest.reset();
        written = 0;
        try {
            out.truncate(0);
        } catch (IOException e) {
            throw LocalProblems.of(partial, e);
        }
    }

    @Override
    public void finish() {
        Entry entry = listed.entry();
        if (written != entry.size()
                || (entry.sha256() != null && !entry.sha256().equals(Sha256.finish(digest)))) {
            throw ProblemCode.CORRUPT_CONTENT.exception("'%s' was damaged on its way here. Try again.", entry.path());
        }
    }
}
