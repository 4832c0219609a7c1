package dev.satchel.client.deliver.copy;

import com.google.common.primitives.Bytes;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.protocol.Sha256;
import dev.satchel.scope.TransactionId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the records of a private copy from its file alone. It checks their headers, and not their content. */
final class CopyScanner {
    private static final int SEARCH_BYTES = 64 << 10;

    private CopyScanner() {}

    /** The whole records from {@code from} on, passing over whatever lies between them. */
    static List<CopiedSource> scan(Path file, long from) throws IOException {
        List<CopiedSource> found = new ArrayList<>();
        if (!Files.exists(file) || Files.size(file) <= from) {
            return found;
        }
        TransactionId owner = CopyFolder.ownerOf(file);
        try (FileChannel in = FileChannel.open(file)) {
            long size = in.size();
            for (long at = from; at < size; ) {
                CopiedSource record = recordAt(in, at, owner);
                if (record != null) {
                    found.add(record);
                }
                at = record != null ? CopyFormat.end(record) : nextMark(in, at + 1);
            }
        }
        return found;
    }

    /** The mark is not checked, as the header's checksum is the stronger proof. */
    private static @Nullable CopiedSource recordAt(FileChannel in, long at, TransactionId owner) throws IOException {
        ByteBuffer prefix = ByteBuffer.allocate(Integer.BYTES);
        if (!CopyFormat.read(in, at + CopyFormat.MARK.length, prefix)) {
            return null;
        }
        int length = prefix.getInt(0);
        if (length <= 0 || length > CopyFormat.LONGEST_HEADER) {
            return null;
        }
        long start = at + CopyFormat.MARK.length + Integer.BYTES;
        ByteBuffer header = ByteBuffer.allocate(length + CopyFormat.CHECKSUM_BYTES);
        if (!CopyFormat.read(in, start, header)
                || header.getInt(length) != CopyFormat.checksum(0, 0, header.array(), length)) {
            return null;
        }
        PlacedSource placed = CopyFormat.HEADER.decode(Arrays.copyOf(header.array(), length));
        long content = start + header.capacity();
        ByteBuffer digest = ByteBuffer.allocate(Sha256.BYTES);
        return CopyFormat.read(
                        in, content + CopyFormat.bodyBytes(placed.source().size()) - Sha256.BYTES, digest)
                ? new CopiedSource(owner, content, placed.source(), placed.path(), Sha256.fromBytes(digest.array()))
                : null;
    }

    private static long nextMark(FileChannel in, long from) throws IOException {
        for (long at = from; ; at += SEARCH_BYTES - CopyFormat.MARK.length) {
            ByteBuffer window = ByteBuffer.allocate(SEARCH_BYTES);
            boolean full = CopyFormat.read(in, at, window);
            int index = Bytes.indexOf(window.array(), CopyFormat.MARK);
            if (index >= 0 || !full) {
                return index >= 0 ? at + index : Long.MAX_VALUE;
            }
        }
    }
}
