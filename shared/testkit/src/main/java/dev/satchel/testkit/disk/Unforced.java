package dev.satchel.testkit.disk;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What it takes to return one file to how it was when it was last forced. It follows the file through renames. */
final class Unforced implements Closeable {
    private final @Nullable RandomAccessFile file;
    private final long forcedLength;
    private final Deque<Overwritten> newestFirst = new ArrayDeque<>();

    private record Overwritten(long position, byte[] bytes) {}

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
            newestFirst.push(new Overwritten(position, bytes));
        }
    }

    void takeBack() throws IOException {
        if (file != null) {
            long length = Math.min(forcedLength, file.length());
            for (Overwritten range : newestFirst) {
                file.seek(range.position());
                file.write(range.bytes());
            }
            file.setLength(length);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
