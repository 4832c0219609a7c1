package dev.satchel.client.deliver.copy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.client.platform.StreamSlices;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads one source out of a private copy, a block at a time. */
final class CopyReader implements AutoCloseable {
    private final Path file;
    private final CopiedSource copy;
    private final byte[] buffer;
    private @Nullable FileChannel channel;
    private int length;

    CopyReader(Path file, CopiedSource copy) {
        this.file = file;
        this.copy = copy;
        this.buffer =
                new byte[(int) Math.min(CopyFormat.BLOCK_BYTES, copy.source().size()) + CopyFormat.CHECKSUM_BYTES];
    }

    long blocks() {
        return (copy.source().size() + CopyFormat.BLOCK_BYTES - 1) / CopyFormat.BLOCK_BYTES;
    }

    /** Reads a block into {@link #bytes}, and returns whether it is sound. Of format 1, only that it is there is known. */
    boolean load(long block) throws IOException {
        length = (int) Math.min(CopyFormat.BLOCK_BYTES, copy.source().size() - block * CopyFormat.BLOCK_BYTES);
        try {
            if (channel == null) {
                channel = FileChannel.open(file);
            }
        } catch (NoSuchFileException gone) {
            length = 0;
            return false;
        }
        boolean checked = copy.sha256() != null;
        ByteBuffer into = ByteBuffer.wrap(buffer, 0, length + (checked ? CopyFormat.CHECKSUM_BYTES : 0));
        long at =
                checked ? CopyFormat.blockOffset(copy.offset(), block) : copy.offset() + block * CopyFormat.BLOCK_BYTES;
        if (!CopyFormat.read(channel, at, into)) {
            length = Math.min(length, into.position());
            return false;
        }
        return !checked
                || into.getInt(length) == CopyFormat.checksum(copy.source().stamp(), block, buffer, length);
    }

    byte[] bytes() {
        return buffer;
    }

    int length() {
        return length;
    }

    /** Gives {@code sink} all that can be read, sound or not, and returns whether all was sound. */
    boolean readAll(StreamSlices.Sink sink, Cancellation cancellation) throws IOException {
        boolean sound = true;
        for (long block = 0; block < blocks(); block++) {
            cancellation.check();
            sound &= load(block);
            sink.accept(buffer, 0, length);
        }
        return sound;
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }
}
