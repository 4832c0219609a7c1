package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.upkeep.StepGuard;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "adopt",
        description = "Makes this catalog the owner of its store, after a restore, a move or a mix-up.",
        footer =
                "%nStop the servers of any other copy of the catalog first. Sweeps will then delete the content that only that copy needs.")
final class AdoptCommand implements CliCommand {
    @Option(names = "--data", paramLabel = "DIR", required = true, description = "The server's data folder. Required.")
    String data = "";

    @Option(names = "--catalog", paramLabel = "JDBC_URL", description = "As for 'serve'.")
    @Nullable
    String catalog;

    @Option(names = "--store", paramLabel = "S3_URL", description = "As for 'serve'.")
    @Nullable
    String store;

    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        ServerOptions options = DataOptions.in(context.path(data))
                .withCatalog(catalog)
                .withStore(store)
                .orAsSet();
        try (ServerData opened = DataOptions.open(options, "Stop it first.")) {
            StepGuard.Unnamed unnamed = opened.adopt();
            output.result("revision", opened.head())
                    .result("packsUnnamed", unnamed.packs())
                    .result("bytesUnnamed", unnamed.bytes())
                    .line("The store now belongs to this catalog, at revision %s. Run 'satchel server verify' next."
                            .formatted(opened.head()));
            if (unnamed.packs() > 0) {
                output.line(
                        "The next sweep will delete %s (%s) that it does not name. Copy the store first if another catalog may need them."
                                .formatted(
                                        AmountText.count(unnamed.packs(), "pack"), AmountText.bytes(unnamed.bytes())));
            }
        }
        return ExitCode.DONE;
    }
}
