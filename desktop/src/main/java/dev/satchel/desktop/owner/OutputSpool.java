package dev.satchel.desktop.owner;

import dev.satchel.protocol.ProblemCode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Holds a command's standard output until the command has ended. That way a command that is run again after a hand-over
 * prints its result once, and a slow reader, such as a pager, does not keep it running in the owner.
 */
final class OutputSpool extends OutputStream {
    private static final int MEMORY_BYTES = 1 << 20;

    private final Path folder;
    private final ByteArrayOutputStream latest = new ByteArrayOutputStream();
    private @Nullable FileChannel earlier;
    private @Nullable IOException failure;

    OutputSpool() {
        this(Path.of(System.getProperty("java.io.tmpdir")));
    }

    /** Long output waits in {@code folder}. */
    OutputSpool(Path folder) {
        this.folder = folder;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    /** A failure is kept for {@link #deliverTo}, as the writer that a command prints with would swallow it. */
    @Override
    public void write(byte[] bytes, int offset, int length) {
        if (failure != null) {
            return;
        }
        latest.write(bytes, offset, length);
        if (latest.size() > MEMORY_BYTES) {
            try {
                moveToDisk();
            } catch (IOException e) {
                failure = e;
            }
        }
    }

    void deliverTo(OutputStream out) {
        if (failure != null) {
            throw ProblemCode.LOCAL_FILE
                    .exception(
                            "The command has ended, but its output could not be kept in %s. Check that this folder has room.",
                            folder)
                    .causedBy(failure);
        }
        try {
            if (earlier != null) {
                Channels.newInputStream(earlier.position(0)).transferTo(out);
            }
            latest.writeTo(out);
            out.flush();
        } catch (IOException e) {
            // A reader that closes the pipe early, as `head` does, is not a failure.
            if (!String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
                throw ProblemCode.LOCAL_FILE.exception(
                        "The output cannot be written (%s). Check where it is sent.", e.getMessage());
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (earlier != null) {
            earlier.close();
        }
    }

    private void moveToDisk() throws IOException {
        if (earlier == null) {
            earlier = FileChannel.open(
                    Files.createTempFile(folder, "satchel-", ".out"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        latest.writeTo(Channels.newOutputStream(earlier));
        latest.reset();
    }
}
