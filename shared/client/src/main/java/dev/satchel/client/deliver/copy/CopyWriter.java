package dev.satchel.client.deliver.copy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.SourceFile;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.protocol.Sha256;
import dev.satchel.scope.TransactionId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.security.MessageDigest;
import java.util.function.LongConsumer;

/** Appends records to a private copy's file. */
final class CopyWriter {
    private final TransactionId owner;
    private final FileChannel out;
    private final byte[] block = new byte[CopyFormat.BLOCK_BYTES + CopyFormat.CHECKSUM_BYTES];

    CopyWriter(TransactionId owner, FileChannel out) {
        this.owner = owner;
        this.out = out;
    }

    /** Leaves the file as it was if it throws. It forces nothing. */
    CopiedSource append(PlacedSource placed, InputStream content, LongConsumer copied, Cancellation cancellation)
            throws IOException {
        SourceFile source = placed.source();
        long start = out.position();
        try {
            write(ByteBuffer.wrap(CopyFormat.head(placed)));
            long offset = out.position();
            MessageDigest digest = Sha256.newDigest();
            for (long number = 0, left = source.size(); left > 0; number++, left -= CopyFormat.BLOCK_BYTES) {
                cancellation.check();
                int length = content.readNBytes(block, 0, (int) Math.min(CopyFormat.BLOCK_BYTES, left));
                digest.update(block, 0, length);
                write(ByteBuffer.wrap(block, 0, length + CopyFormat.CHECKSUM_BYTES)
                        .putInt(length, CopyFormat.checksum(source.stamp(), number, block, length)));
                copied.accept(length);
            }
            Sha256 sha256 = Sha256.finish(digest);
            write(ByteBuffer.wrap(sha256.toBytes()));
            return new CopiedSource(owner, offset, source, placed.path(), sha256);
        } catch (IOException | RuntimeException e) {
            try {
                out.truncate(start);
            } catch (IOException leftForTheNextWriter) {
                e.addSuppressed(leftForTheNextWriter);
            }
            throw e;
        }
    }

    private void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }
}
