package dev.satchel.storage.sql;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers, outside the log, how far a database's log has reached the disk. Nothing else tells a log that was cut from
 * one that ends there. It is written after the log and is not forced, so it may lag, but is never ahead.
 */
final class LogEndFile {
    private static final Logger LOG = LoggerFactory.getLogger(LogEndFile.class);
    private static final int BYTES = 2 * Long.BYTES;

    // On macOS, Derby's synchronous writes stop at the drive's cache. FileChannel.force empties that, by F_FULLFSYNC.
    private static final boolean FLUSHES_DRIVE =
            System.getProperty("os.name", "").startsWith("Mac");

    private final Path file;
    private long noted;

    LogEndFile(Path database) {
        this.file = database.resolve("log-end");
    }

    /** 0 if the file is missing, as in a database of the first release, or damaged. */
    long read() throws IOException {
        try {
            ByteBuffer content = ByteBuffer.wrap(Files.readAllBytes(file));
            return content.limit() == BYTES && content.getLong(0) == ~content.getLong(Long.BYTES)
                    ? content.getLong(0)
                    : 0;
        } catch (NoSuchFileException e) {
            return 0;
        }
    }

    /** Call it after each commit. One that wrote nothing costs no I/O. */
    synchronized void note(LongSupplier logEnd) throws IOException {
        long end = logEnd.getAsLong();
        if (end == noted) {
            return;
        }
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            if (FLUSHES_DRIVE) {
                out.getChannel().force(true);
            }
            out.write(ByteBuffer.allocate(BYTES).putLong(end).putLong(~end).array());
            noted = end;
        } catch (IOException e) {
            if (FLUSHES_DRIVE) {
                throw e;
            }
            LOG.debug("{} lags behind the log", file, e);
        }
    }

    synchronized void forget() throws IOException {
        Files.deleteIfExists(file);
        noted = 0;
    }
}
