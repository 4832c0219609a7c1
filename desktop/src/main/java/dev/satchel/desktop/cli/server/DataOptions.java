package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.storage.sql.DerbyDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which server to look after: the remote, or one whose data is opened here. */
public final class DataOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "Opens this data folder in place of asking the remote. Its server must be stopped, unless its catalog is in PostgreSQL.")
    @Nullable
    String data;

    @Option(names = "--catalog", paramLabel = "JDBC_URL", description = "With --data: as for 'serve'.")
    @Nullable
    String catalog;

    @Option(names = "--store", paramLabel = "S3_URL", description = "With --data: as for 'serve'.")
    @Nullable
    String store;

    /** The data in a folder, with the settings that are kept there. */
    public static ServerOptions in(Path folder) {
        return ServerOptions.in(folder)
                .withSettings(SettingsFile.open(folder.resolve(SettingsFile.NAME), ServerSettings.ALL));
    }

    /** Whether {@code --data} names this folder, by whatever path. */
    boolean isIn(Path folder, CommandContext context) {
        try {
            return data != null && Files.isSameFile(context.path(data), folder);
        } catch (IOException notThere) {
            return false;
        }
    }

    <T> T use(CommandContext context, Function<ServerUpkeep, T> work) {
        if (data == null) {
            if (catalog != null || store != null) {
                throw context.usage("--catalog and --store need --data");
            }
            return work.apply(context.workspace().admin().upkeep(context.cancellation()));
        }
        try (ServerData opened = open(
                in(context.path(data)).withCatalog(catalog).withStore(store).orAsSet(),
                "Stop it, or leave out --data and give its address with --remote.")) {
            return work.apply(opened.upkeep());
        }
    }

    /** {@code advice} is for when the server is running. */
    static ServerData open(ServerOptions options, String advice) {
        try {
            return ServerData.open(options);
        } catch (DerbyDatabase.InUseException e) {
            throw ProblemCode.WRONG_STATE.exception("A server is running on %s. %s", options.data(), advice);
        }
    }
}
