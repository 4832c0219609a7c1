package dev.satchel.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The marker files in a data folder, which say that it is a backup, a backup that a server has run on, or has been
 * migrated away.
 */
record DataFolder(Path path) {
    private static final Logger LOG = LoggerFactory.getLogger(DataFolder.class);
    private static final String BACKUP_NOTE = "BACKUP.txt";
    private static final String RESTORED_NOTE = "RESTORED.txt";
    private static final String MIGRATED_NOTE = "MIGRATED.txt";

    /** Refuses a folder that holds anything else, and keeps other users out of it. */
    void claimForBackups() {
        try {
            DurableFiles.createFolders(path);
            boolean claimed = has(BACKUP_NOTE);
            try (Stream<Path> entries = Files.list(path)) {
                if (!claimed && entries.anyMatch(entry -> !entry.endsWith("lost+found"))) {
                    throw ProblemCode.ALREADY_EXISTS.exception(
                            "%s is neither empty nor an earlier backup. Give another folder.", path);
                }
            }
            restrictToOwner();
            if (!claimed) {
                write(
                        BACKUP_NOTE,
                        "A backup of a Satchel server. To restore it, run 'satchel serve --data' on a copy of this folder.");
            }
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
    }

    boolean isUnservedBackup() {
        return has(BACKUP_NOTE) && !has(RESTORED_NOTE);
    }

    void noteRestored() {
        write(RESTORED_NOTE, "A server has run on this backup.");
    }

    void forgetRestored() {
        delete(RESTORED_NOTE);
    }

    /** The marker is outside the catalog, so that it still stops a server after the old catalog has been deleted. */
    void noteMigrated(String catalogId) {
        write(
                MIGRATED_NOTE,
                "This server has been migrated to PostgreSQL and S3. Keep this file.\ncatalog " + catalogId);
    }

    void forgetMigrated() {
        delete(MIGRATED_NOTE);
    }

    /** Lets an interrupted migration resume into the same catalog, but refuses one to any other. */
    void requireNotMigratedBut(String catalogId) {
        try {
            if (has(MIGRATED_NOTE)
                    && !Files.readAllLines(path.resolve(MIGRATED_NOTE)).contains("catalog " + catalogId)) {
                requireNotMigrated();
            }
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
    }

    void requireNotMigrated() {
        if (has(MIGRATED_NOTE)) {
            throw ProblemCode.WRONG_STATE.exception(
                    "The catalog in %s has been migrated to PostgreSQL and S3. Give their --catalog and --store, or set server.catalog and server.store in its settings.conf. If the migration was cut off, run it again. To go back to the old catalog, without the commits made since, run 'satchel server adopt --data' on the folder.",
                    path);
        }
    }

    /** A backup holds every user's files. Some file systems have no permissions, so a failure is only a warning. */
    private void restrictToOwner() {
        try {
            PosixFileAttributeView posix = Files.getFileAttributeView(path, PosixFileAttributeView.class);
            AclFileAttributeView acl = Files.getFileAttributeView(path, AclFileAttributeView.class);
            if (posix != null) {
                posix.setPermissions(PosixFilePermissions.fromString("rwx------"));
            } else if (acl != null) {
                acl.setAcl(List.of(AclEntry.newBuilder()
                        .setType(AclEntryType.ALLOW)
                        .setPrincipal(acl.getOwner())
                        .setPermissions(AclEntryPermission.values())
                        .setFlags(AclEntryFlag.FILE_INHERIT, AclEntryFlag.DIRECTORY_INHERIT)
                        .build()));
            }
        } catch (IOException e) {
            LOG.warn("Other users may be able to read the backup in {}: {}", path, e.toString());
        }
    }

    private boolean has(String note) {
        return Files.exists(path.resolve(note));
    }

    private void write(String note, String text) {
        try {
            DurableFiles.replace(path.resolve(note), (text + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
    }

    private void delete(String note) {
        try {
            Files.deleteIfExists(path.resolve(note));
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
    }
}
