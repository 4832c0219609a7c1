package dev.satchel.storage.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.satchel.storage.disk.DurableFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.slf4j.LoggerFactory;

/**
 * Creates a database where there is none. Derby cannot boot one whose creation was killed, so a marker file tells that
 * case from a damaged database. A marker can be stale, as when a backup has been put in the folder's place, so an
 * unfinished folder is moved aside and never deleted.
 */
final class DerbyCreation {
    private static final String LAST_LINE = "#--- last line";

    /** Has Derby make the database. */
    interface Creator {
        void create() throws SQLException;
    }

    private DerbyCreation() {}

    static void ensure(Path folder, Creator creator) throws IOException, SQLException {
        Path marker = folder.resolveSibling(folder.getFileName() + ".creating");
        // A dangling link counts as a database too: its disk may only be unmounted.
        if (!Files.notExists(folder, NOFOLLOW_LINKS) && !Files.exists(marker)) {
            return;
        }
        DurableFiles.createFolders(requireNonNull(marker.getParent()));
        try (FileChannel channel = FileChannel.open(marker, CREATE, WRITE)) {
            if (channel.tryLock() == null) {
                throw new DerbyDatabase.InUseException(folder);
            }
            DurableFiles.forceFolderOf(marker);
            if (Files.isDirectory(folder, NOFOLLOW_LINKS) && !isFinished(folder)) {
                Path aside = folder.resolveSibling(folder.getFileName() + ".unfinished-" + System.currentTimeMillis());
                Files.move(folder, aside);
                LoggerFactory.getLogger(DerbyCreation.class)
                        .warn("The making of a database was broken off. What there was of it is in {}", aside);
            }
            if (Files.notExists(folder, NOFOLLOW_LINKS)) {
                creator.create();
            }
            Files.deleteIfExists(marker);
            DurableFiles.forceFolderOf(marker);
        } catch (OverlappingFileLockException e) {
            throw new DerbyDatabase.InUseException(folder).causedBy(e);
        }
    }

    /** Derby writes this file last. */
    static boolean isFinished(Path folder) throws IOException {
        try {
            return Files.readString(folder.resolve("service.properties"), ISO_8859_1)
                    .contains(LAST_LINE);
        } catch (NoSuchFileException e) {
            return false;
        }
    }
}
