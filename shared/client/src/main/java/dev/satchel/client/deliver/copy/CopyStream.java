package dev.satchel.client.deliver.copy;

import dev.satchel.client.journal.CopiedSource;
import dev.satchel.client.platform.disk.LocalIo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads a range of a copied source. It hands out only blocks that pass their checksum, and switches to the fallback at
 * the first that fails.
 */
final class CopyStream extends InputStream {
    /** Where the rest comes from once the copy has failed. */
    interface Fallback {
        /** @param failure null if the copy is damaged; else why it could not be read, which may pass */
        InputStream open(long offset, long length, @Nullable IOException failure);
    }

    private final CopyReader reader;
    private final Path file;
    private final long end;
    private final Fallback fallback;
    private @Nullable InputStream rest;
    private long position;
    private long loaded = -1;

    CopyStream(Path file, CopiedSource copy, long offset, long length, Fallback fallback) {
        this.reader = new CopyReader(file, copy);
        this.file = file;
        this.position = offset;
        this.end = offset + length;
        this.fallback = fallback;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        if (rest == null && length > 0 && position < end) {
            load(position / CopyFormat.BLOCK_BYTES);
        }
        if (rest != null) {
            return rest.read(bytes, offset, length);
        }
        if (length == 0 || position == end) {
            return length == 0 ? 0 : -1;
        }
        int from = (int) (position % CopyFormat.BLOCK_BYTES);
        int count = (int) Math.min(Math.min(length, reader.length() - from), end - position);
        System.arraycopy(reader.bytes(), from, bytes, offset, count);
        position += count;
        return count;
    }

    @Override
    public void close() {
        LocalIo.run(file, () -> {
            try (reader) {
                if (rest != null) {
                    rest.close();
                }
            }
        });
    }

    private void load(long block) {
        IOException failure = null;
        try {
            if (block == loaded || reader.load(block)) {
                loaded = block;
                return;
            }
        } catch (IOException e) {
            failure = e;
        }
        loaded = -1;
        rest = fallback.open(position, end - position, failure);
    }
}
