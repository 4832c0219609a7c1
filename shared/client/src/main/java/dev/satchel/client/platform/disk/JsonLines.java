package dev.satchel.client.platform.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.storage.disk.DurableFiles;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Long lists as one JSON object a line, so that neither writer nor reader holds more than a line. */
public final class JsonLines {
    private static final int BUFFER_BYTES = 64 << 10;

    private JsonLines() {}

    /** Writes a file that takes its name only once it is whole and on the disk. */
    public static final class Writer implements AutoCloseable {
        private final Path file;
        private final Path draft;
        private final FileChannel channel;
        private final OutputStream out;

        public Writer(Path file) {
            this.file = file;
            this.draft = file.resolveSibling(file.getFileName() + ".draft");
            this.channel = LocalIo.get(file, () -> FileChannel.open(draft, CREATE, WRITE, TRUNCATE_EXISTING));
            this.out = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
        }

        public <T> void write(JsonCodec<T> codec, T value) {
            LocalIo.run(file, () -> {
                out.write(codec.encode(value));
                out.write('\n');
            });
        }

        public void commit() {
            LocalIo.run(file, () -> {
                out.flush();
                channel.force(true);
                channel.close();
                DurableFiles.rename(draft, file);
                DurableFiles.forceFolderOf(file);
            });
        }

        @Override
        public void close() {
            LocalIo.run(file, () -> {
                channel.close();
                Files.deleteIfExists(draft);
            });
        }
    }

    /** The lines of a file, read as they are asked for. Close the stream. */
    @SuppressWarnings("StreamResourceLeak") // The caller closes it.
    public static <T> Stream<T> read(Path file, JsonCodec<T> codec) {
        return LocalIo.get(file, () -> Files.lines(file)).map(line -> codec.decode(line.getBytes(UTF_8)));
    }
}
