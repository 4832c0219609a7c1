package dev.satchel.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.upkeep.Copy;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A server's data, open with no server listening: to look after it while the server is down, or to copy to it. */
public final class ServerData implements AutoCloseable {
    private static final String BACKUP_NOTE = "BACKUP.txt";

    private final Backend backend;
    private final Upkeep upkeep;

    /** What a migration copied, and what was then found in the copy. */
    public record Migration(Copy.Report copied, VerifyReport verified) {}

    private ServerData(ServerOptions options) {
        this.backend = Backend.open(options);
        this.upkeep = backend.caretaker(options);
    }

    /** Refuses a folder that no server has used, where a mistyped path would pass for sound and empty data. */
    public static ServerData open(ServerOptions options) {
        if (options.catalog() == null && !Files.isDirectory(options.data().resolve(Backend.CATALOG_FOLDER))) {
            throw ProblemCode.NOT_FOUND.exception(
                    "%s holds no server's catalog. Give the --data, --catalog and --store that 'serve' has.",
                    options.data());
        }
        return new ServerData(options);
    }

    /** Makes {@code folder} a data folder that holds what the source does. Done again, it copies only new packs. */
    public static Copy.Report backUp(Upkeep source, Path folder, Watcher watcher) {
        claimForBackups(folder);
        try (Backend backup = Backend.open(ServerOptions.in(folder))) {
            Copy copy = new Copy(backup.catalog(), backup.store(), backup.scratch(), watcher);
            Copy.Report report = copy.from(source);
            copy.deleteStrays();
            return report;
        } catch (SatchelException e) {
            throw e.code() == ProblemCode.REMOTE_FULL
                    ? ProblemCode.DISK_FULL
                            .exception(
                                    "The disk that holds %s, or the server's own, is full. Free some space on it.",
                                    folder)
                            .causedBy(e)
                    : e;
        }
    }

    public Upkeep upkeep() {
        return upkeep;
    }

    /** Copies all to another catalog and store, and verifies it there. This data stays as it is. */
    public Migration migrate(ServerOptions destination, Watcher watcher) {
        try (ServerData target = new ServerData(destination)) {
            Backend to = target.backend;
            if (idOf(to).equals(idOf(backend))) {
                throw ProblemCode.INVALID_ADDRESS.exception("The data is in that catalog already. Give an empty one.");
            }
            Copy.Report copied = new Copy(to.catalog(), to.store(), to.scratch(), watcher).from(upkeep);
            return new Migration(copied, target.upkeep.verify(false, watcher));
        }
    }

    @Override
    public void close() {
        backend.close();
    }

    private static String idOf(Backend backend) {
        return backend.catalog().read(tables -> tables.upkeep().state().catalog());
    }

    private static void claimForBackups(Path folder) {
        try {
            DurableFiles.createFolders(folder);
            if (Files.exists(folder.resolve(BACKUP_NOTE))) {
                return;
            }
            try (Stream<Path> entries = Files.list(folder)) {
                if (entries.anyMatch(entry -> !entry.endsWith("lost+found"))) {
                    throw ProblemCode.ALREADY_EXISTS.exception(
                            "%s is neither empty nor an earlier backup. Give another folder.", folder);
                }
            }
            DurableFiles.replace(
                    folder.resolve(BACKUP_NOTE),
                    "A backup of a Satchel server. To restore it, run 'satchel serve --data' on a copy of this folder.\n"
                            .getBytes(UTF_8));
        } catch (IOException e) {
            throw LocalProblems.of(folder, e);
        }
    }
}
