package dev.satchel.client.platform.disk;

import dev.satchel.storage.disk.LocalProblems;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A range of a file, opened at the first read, which hands out its last bytes only once a check has passed. */
public final class FileRangeStream extends InputStream {
    private static final long CHECK_EVERY = 64 << 20;
    // The JDK keeps a native buffer as large as the largest read, for each thread.
    private static final int LARGEST_READ = 1 << 20;

    private final Path file;
    private final long end;
    private final Runnable check;
    private @Nullable FileChannel channel;
    private long position;
    private long unchecked;

    public FileRangeStream(Path file, long offset, long length, Runnable check) {
        this.file = file;
        this.position = offset;
        this.end = offset + length;
        this.check = check;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
        if (length == 0 || position == end) {
            return length == 0 ? 0 : -1;
        }
        try {
            if (channel == null) {
                // Check first: if the file has been replaced by a pipe, opening it would block for ever.
                check.run();
                channel = FileChannel.open(file);
            }
            int count = channel.read(
                    ByteBuffer.wrap(bytes, offset, (int) Math.min(Math.min(length, LARGEST_READ), end - position)),
                    position);
            if (count < 0) {
                throw new EOFException("it is shorter than its size says");
            }
            position += count;
            unchecked += count;
            if (position == end || unchecked >= CHECK_EVERY) {
                unchecked = 0;
                check.run();
            }
            return count;
        } catch (IOException e) {
            check.run();
            throw LocalProblems.of(file, e);
        }
    }

    @Override
    public void close() {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }
}
