package dev.satchel.storage.sql;

import dev.satchel.storage.disk.DurableFiles;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import org.apache.derby.iapi.services.io.FormatIdInputStream;
import org.apache.derby.impl.store.raw.log.CheckpointOperation;
import org.apache.derby.impl.store.raw.log.LogRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads the log of a database that is not booted. Derby itself takes a missing or cut log for the
 * end of history, and its recovery then destroys the evidence.
 *
 * <p>A position is Derby's log instant: the file's number in the high half, and the offset in the low one.
 */
final class DerbyLog {
    private static final int HEADER_BYTES = 24;
    private static final int RECORD_OVERHEAD = 16;
    private static final int CONTROL_BYTES = 48;
    private static final int CHECKSUM_RECORD_BYTES = 21;
    private static final short CHECKSUM_FORMAT = 453;

    private final Path folder;

    DerbyLog(Path database) {
        this.folder = database.resolve("log");
    }

    /**
     * Describes the damage that keeps recovery from reaching every commit, if there is any.
     *
     * @param reached a position that the log is known to have had on disk; 0 if none is known
     */
    Optional<String> fault(long reached) throws IOException {
        OptionalLong control = checkpoint();
        if (control.isEmpty()) {
            return Optional.of(folder.resolve("log.ctrl") + " is missing or damaged");
        }
        long checkpoint = control.getAsLong();
        long end = endOfRecovery(checkpoint);
        if (end == 0) {
            return Optional.of(describe(checkpoint));
        }
        // Derby counts the four zero bytes with which it closes a file.
        if (end <= checkpoint
                || end + Integer.BYTES < reached
                || !filesAfter(end).isEmpty()) {
            long next = position(numberOf(end) + 1, 0);
            boolean nextIsLost =
                    Files.exists(file(end)) && numberOf(reached) > numberOf(end) && Files.notExists(file(next));
            return Optional.of(describe(nextIsLost ? next : end));
        }
        return Optional.empty();
    }

    /** Renames the files that recovery cannot reach, so that they no longer count as a part of the log. */
    void setAsideFilesAfterEnd() throws IOException {
        OptionalLong checkpoint = checkpoint();
        long end = checkpoint.isEmpty() ? 0 : endOfRecovery(checkpoint.getAsLong());
        if (end != 0) {
            for (Path file : filesAfter(end)) {
                Files.move(file, folder.resolve("unused-" + System.currentTimeMillis() + "-" + file.getFileName()));
            }
            DurableFiles.forceFolder(folder);
        }
    }

    /** How far recovery would come; 0 if the checkpoint cannot be read. */
    private long endOfRecovery(long checkpoint) throws IOException {
        long start = checkpoint == 0 ? position(1, HEADER_BYTES) : oldestNeededBy(checkpoint);
        if (start == 0) {
            return 0;
        }
        long end = endInFile(start);
        while (hasNextFile(end)) {
            end = endInFile(position(numberOf(end) + 1, HEADER_BYTES));
        }
        return end;
    }

    private String describe(long position) {
        return file(position) + (Files.exists(file(position)) ? " is cut short or damaged" : " is missing");
    }

    private OptionalLong checkpoint() throws IOException {
        for (String name : List.of("log.ctrl", "logmirror.ctrl")) {
            ByteBuffer control = beginningOf(folder.resolve(name), CONTROL_BYTES);
            int summed = CONTROL_BYTES - Long.BYTES;
            CRC32 sum = new CRC32();
            sum.update(control.slice(0, summed));
            if (control.getLong(summed) == sum.getValue()) {
                return OptionalLong.of(control.getLong(8));
            }
        }
        return OptionalLong.empty();
    }

    /** Where recovery begins; 0 if the checkpoint cannot be read. */
    private long oldestNeededBy(long checkpoint) throws IOException {
        byte[] record;
        try (DataInputStream in = open(checkpoint)) {
            record = readRecord(in, checkpoint);
        } catch (NoSuchFileException | EOFException e) {
            return 0;
        }
        try {
            return record != null
                            && new FormatIdInputStream(new ByteArrayInputStream(record)).readObject()
                                    instanceof LogRecord parsed
                            && parsed.getLoggable() instanceof CheckpointOperation operation
                    ? operation.undoLWM()
                    : 0;
        } catch (IOException | ClassNotFoundException | RuntimeException damaged) {
            return 0;
        }
    }

    /** The end of the sound records from {@code start} on. Those of one write follow their checksum, and count together. */
    private long endInFile(long start) throws IOException {
        long end = start;
        try (DataInputStream in = open(start)) {
            for (byte[] record = readRecord(in, end); record != null; record = readRecord(in, end)) {
                ByteBuffer fields = ByteBuffer.wrap(record);
                int covered = 0;
                if (record.length == CHECKSUM_RECORD_BYTES && fields.getShort(6) == CHECKSUM_FORMAT) {
                    covered = fields.getInt(9);
                    byte[] group = in.readNBytes(Math.max(covered, 0));
                    CRC32 sum = new CRC32();
                    sum.update(group);
                    if (group.length != covered || sum.getValue() != fields.getLong(13)) {
                        break;
                    }
                }
                end += RECORD_OVERHEAD + record.length + covered;
            }
            return end;
        } catch (NoSuchFileException | EOFException e) {
            return end;
        }
    }

    private static byte @Nullable [] readRecord(DataInputStream in, long position) throws IOException {
        int length = in.readInt();
        if (length <= 0 || in.readLong() != position) {
            return null;
        }
        byte[] record = in.readNBytes(length);
        return in.readInt() == length ? record : null;
    }

    /** Each file's header says where the one before it ended. */
    private boolean hasNextFile(long end) throws IOException {
        return beginningOf(file(position(numberOf(end) + 1, 0)), HEADER_BYTES).getLong(16) == end;
    }

    /** The files with records that come after the one of {@code end}. */
    private List<Path> filesAfter(long end) throws IOException {
        List<Path> later = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "log*.dat")) {
            for (Path file : files) {
                ByteBuffer beginning = beginningOf(file, HEADER_BYTES + Integer.BYTES);
                if (beginning.getLong(8) > numberOf(end) && beginning.getInt(HEADER_BYTES) != 0) {
                    later.add(file);
                }
            }
        }
        return later;
    }

    private DataInputStream open(long position) throws IOException {
        InputStream in = Files.newInputStream(file(position));
        try {
            in.skipNBytes(position & 0xFFFF_FFFFL);
        } catch (IOException e) {
            in.close();
            throw e;
        }
        return new DataInputStream(new BufferedInputStream(in));
    }

    /** With zeros for what is not there. */
    private static ByteBuffer beginningOf(Path file, int bytes) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(bytes), bytes));
        } catch (NoSuchFileException e) {
            return ByteBuffer.allocate(bytes);
        }
    }

    private Path file(long position) {
        return folder.resolve("log" + numberOf(position) + ".dat");
    }

    private static long numberOf(long position) {
        return position >>> Integer.SIZE;
    }

    private static long position(long number, int offset) {
        return (number << Integer.SIZE) | offset;
    }
}
