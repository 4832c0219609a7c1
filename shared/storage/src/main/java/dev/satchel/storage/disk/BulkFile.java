package dev.satchel.storage.disk;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A new file that is written once, in order. Where the file system allows, whole blocks go straight to the disk: passing
 * gigabytes through the system's cache costs more than hashing them, and pushes out what others need. For one thread at
 * a time.
 */
public final class BulkFile implements Closeable {
    private static final int BLOCK_BYTES = 1 << 20;
    private static final int ALIGNMENT = 4096;
    private static final int MOST_BLOCKS = 16;
    private static final Semaphore FREE_BLOCKS = new Semaphore(MOST_BLOCKS);
    private static final Queue<ByteBuffer> SPARE = new ConcurrentLinkedQueue<>();

    private final Path file;
    private final FileChannel cached;
    private @Nullable FileChannel direct;
    /** Null if other files had all the buffers. This one is then written through the system's cache. */
    private @Nullable ByteBuffer block;

    private long written;

    /** Fails if the file exists. */
    public BulkFile(Path file) throws IOException {
        this.file = file;
        this.cached = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        this.block = borrowBlock();
    }

    public void write(byte[] bytes, int offset, int length) throws IOException {
        ByteBuffer gathering = block;
        if (gathering == null) {
            drain(ByteBuffer.wrap(bytes, offset, length), cached);
            return;
        }
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, gathering.remaining());
            gathering.put(bytes, offset + done, count);
            done += count;
            if (!gathering.hasRemaining()) {
                writeBlock(gathering.flip());
                gathering.clear();
            }
        }
    }

    /** Returns once all of it is on the disk. Nothing may be written after this. */
    public void force() throws IOException {
        if (block != null) {
            drain(block.flip(), cached);
        }
        cached.force(true);
    }

    @Override
    public void close() throws IOException {
        try (cached;
                FileChannel closing = direct) {
            if (block != null) {
                SPARE.add(block.clear());
                FREE_BLOCKS.release();
                block = null;
            }
        }
    }

    private void writeBlock(ByteBuffer whole) throws IOException {
        try {
            if (written == 0) {
                direct = FileChannel.open(file, StandardOpenOption.WRITE, ExtendedOpenOption.DIRECT);
            }
            if (direct != null) {
                drain(whole, direct);
            }
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException refused) {
            // File systems refuse in many ways. A full or failing disk will refuse the usual way too.
            try (FileChannel closing = direct) {
                direct = null;
            }
        }
        drain(whole, cached);
    }

    private void drain(ByteBuffer bytes, FileChannel channel) throws IOException {
        while (bytes.hasRemaining()) {
            written += channel.write(bytes, written);
        }
    }

    private static @Nullable ByteBuffer borrowBlock() {
        return FREE_BLOCKS.tryAcquire()
                ? Objects.requireNonNullElseGet(
                        SPARE.poll(),
                        () -> ByteBuffer.allocateDirect(BLOCK_BYTES + ALIGNMENT)
                                .alignedSlice(ALIGNMENT)
                                .slice(0, BLOCK_BYTES))
                : null;
    }
}
