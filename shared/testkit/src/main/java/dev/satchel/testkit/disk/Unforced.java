package dev.satchel.testkit.disk;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What it takes to return one file to how it was when it was last forced. It follows the file through renames. */
final class Unforced implements Closeable {
    private final @Nullable RandomAccessFile file;
    private final long forcedLength;
    private final Deque<Overwritten> newestFirst = new ArrayDeque<>();
    private @Nullable FileChannel oldBytes;

    private record Overwritten(long position, int length, long keptAt) {}

    Unforced(Path path) throws IOException {
        file = Files.exists(path) ? new RandomAccessFile(path.toFile(), "rw") : null;
        forcedLength = file == null ? 0 : file.length();
    }

    /** To be called before this range is written. */
    void remember(long position, long length) throws IOException {
        if (file != null && position < forcedLength) {
            long end = Math.min(position + length, Math.min(forcedLength, file.length()));
            byte[] bytes = new byte[Math.toIntExact(Math.max(0, end - position))];
            file.seek(position);
            file.readFully(bytes);
            newestFirst.push(new Overwritten(position, bytes.length, oldBytes().position()));
            Channels.newOutputStream(oldBytes()).write(bytes);
        }
    }

    void takeBack() throws IOException {
        if (file != null) {
            long length = Math.min(forcedLength, file.length());
            for (Overwritten range : newestFirst) {
                file.seek(range.position());
                file.write(Channels.newInputStream(oldBytes().position(range.keptAt()))
                        .readNBytes(range.length()));
            }
            file.setLength(length);
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (oldBytes != null) {
                oldBytes.close();
            }
        }
    }

    /** They are kept off the heap, whose size may be what is being tested. */
    private FileChannel oldBytes() throws IOException {
        if (oldBytes == null) {
            oldBytes = FileChannel.open(
                    Files.createTempFile("satchel-unforced", null), READ, WRITE, StandardOpenOption.DELETE_ON_CLOSE);
        }
        return oldBytes;
    }
}
