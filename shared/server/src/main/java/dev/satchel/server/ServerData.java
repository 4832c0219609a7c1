package dev.satchel.server;

import static java.util.stream.Collectors.joining;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.server.upkeep.ServerCopy;
import dev.satchel.server.upkeep.StepGuard;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A server's data, open with no server listening: for upkeep while the server is down, or as the target of a copy. */
public final class ServerData implements AutoCloseable {
    private final ServerBackend backend;
    private final DataFolder folder;
    private final boolean embedded;
    private final ServerUpkeep upkeep;

    /**
     * What a migration copied, and what was then found in the copy.
     *
     * @param restored whether the source was a backup, so that tokens which were revoked since it work again
     */
    public record Migration(
            ServerCopy.Report copied, VerifyReport verified, boolean restored, List<TokenInfo> tokens) {}

    private ServerData(ServerOptions options) {
        this.backend = ServerBackend.openIdle(options);
        this.folder = new DataFolder(options.data());
        this.embedded = options.catalog() == null;
        this.upkeep = backend.newUpkeep(options);
    }

    /** Refuses a folder that no server has used, where a mistyped path would pass for sound and empty data. */
    public static ServerData open(ServerOptions options) {
        if (options.catalog() == null && !Files.isDirectory(options.data().resolve(ServerBackend.CATALOG_FOLDER))) {
            throw ProblemCode.NOT_FOUND.exception(
                    "%s holds no server's catalog. Give the --data, --catalog and --store that 'serve' has.",
                    options.data());
        }
        return new ServerData(options);
    }

    /** Makes {@code folder} a data folder that holds what the source does. Done again, it copies only new packs. */
    public static ServerCopy.Report backUp(ServerUpkeep source, Path folder, UpkeepListener listener) {
        DataFolder destination = new DataFolder(folder);
        destination.requireNotMigrated();
        destination.claimForBackups();
        ServerOptions options = ServerOptions.in(folder);
        try (ServerBackend backup = ServerBackend.openIdle(options)) {
            backup.stepGuard().beginBackup();
            ServerCopy copy = copyTo(backup, options, listener);
            ServerCopy.Report report = copy.from(source, destination::forgetRestored);
            copy.finish();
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

    /** What to tell the operator who has restored a backup. */
    public static String tokenWarning(List<TokenInfo> tokens) {
        return tokens.isEmpty()
                ? "The restored backup has no tokens."
                : "The restored backup has these tokens, which work even if they were revoked after it was made: %s. Revoke those that should not."
                        .formatted(tokens.stream().map(TokenInfo::name).collect(joining(", ")));
    }

    public ServerUpkeep upkeep() {
        if (embedded) {
            folder.requireNotMigrated();
        }
        return upkeep;
    }

    /** Declares this catalog the right one for its store, and counts the packs that it does not name. */
    public StepGuard.Unnamed adopt() {
        StepGuard.Unnamed unnamed = backend.stepGuard().adopt();
        if (embedded) {
            folder.forgetMigrated();
        }
        return unnamed;
    }

    public Revision head() {
        return backend.catalog().state().head();
    }

    /**
     * Copies all to another catalog and store, and verifies it there. This data stays, but unless it is a backup, no server
     * will run on it again.
     */
    public Migration migrate(ServerOptions destination, UpkeepListener listener) {
        try (ServerData target = new ServerData(destination)) {
            ServerBackend to = target.backend;
            if (idOf(to).equals(idOf(backend))) {
                throw ProblemCode.INVALID_ADDRESS.exception("The data is in that catalog already. Give an empty one.");
            }
            folder.requireNotMigratedBut(idOf(to));
            backend.stepGuard().require();
            requireUnserved(to);
            boolean restored = folder.isUnservedBackup();
            ServerCopy.Report copied = copyTo(to, destination, listener).from(upkeep, () -> {
                requireUnserved(to);
                // Marked before the destination can be served, so that there is no moment at which both can.
                if (!restored) {
                    folder.noteMigrated(idOf(to));
                }
            });
            return new Migration(
                    copied,
                    target.upkeep.verify(false, listener),
                    restored,
                    to.catalog().read(tables -> tables.tokens().all()));
        }
    }

    @Override
    public void close() {
        backend.close();
    }

    private static String idOf(ServerBackend backend) {
        return backend.catalog().read(tables -> tables.upkeep().state().catalog());
    }

    private static ServerCopy copyTo(ServerBackend to, ServerOptions options, UpkeepListener listener) {
        return new ServerCopy(to.catalog(), to.store(), to.stepGuard(), to.scratch(), options.clock(), listener);
    }

    private static void requireUnserved(ServerBackend destination) {
        if (destination.catalog().read(tables -> tables.progress().hasServed())) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "A server has run on that catalog, and a copy would destroy what it has done since, such as commits and revoked tokens. Give an empty one.");
        }
    }
}
