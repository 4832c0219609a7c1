package dev.satchel.client.remotes.satchel;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.Chunker;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A local file whose chunks a download can reuse. If it changes or cannot be read, they are fetched instead. */
final class OlderCopy {
    private static final Logger LOG = LoggerFactory.getLogger(OlderCopy.class);

    // A chunk takes about 128 bytes here, so this is a sixteenth of the heap: 16 GiB of a file under -Xmx128m.
    private static final long MOST_CHUNKS = Runtime.getRuntime().maxMemory() / 16 / 128;

    private final Path path;
    private final Map<Sha256, Long> offsets = new HashMap<>();
    private final byte[] buffer = new byte[Chunker.MAX_BYTES];
    private long scanned;

    private OlderCopy(Path path) {
        this.path = path;
    }

    static OlderCopy scan(Path path, Cancellation cancellation) {
        OlderCopy copy = new OlderCopy(path);
        try (InputStream in = Files.newInputStream(path)) {
            new Chunker().split(in, (bytes, offset, length) -> {
                cancellation.check();
                copy.note(Sha256.of(bytes, offset, length), length);
            });
        } catch (IOException e) {
            LOG.debug("Only {} bytes of an older copy are used", copy.scanned, e);
        }
        return copy;
    }

    boolean has(ChunkRef chunk) {
        return offsets.containsKey(chunk.digest());
    }

    /** A buffer that starts with the chunk, until the next call; or nothing if the file has changed since the scan. */
    Optional<byte[]> read(ChunkRef chunk) {
        int length = (int) chunk.size();
        try (SeekableByteChannel file = Files.newByteChannel(path)) {
            file.position(requireNonNull(offsets.get(chunk.digest())));
            int count = Channels.newInputStream(file).readNBytes(buffer, 0, length);
            return Sha256.of(buffer, 0, count).equals(chunk.digest()) && count == length
                    ? Optional.of(buffer)
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private void note(Sha256 digest, int length) throws IOException {
        if (offsets.size() >= MOST_CHUNKS) {
            throw new IOException("The file has more chunks than there is memory for");
        }
        offsets.putIfAbsent(digest, scanned);
        scanned += length;
    }
}
