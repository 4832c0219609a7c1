package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "migrate",
        description =
                "Copies a stopped server, with its history and tokens, to PostgreSQL and S3, and verifies the copy.",
        footer =
                "%nThe data folder keeps its catalog and packs, but no server will run on them again. If the command is stopped, run it again: it goes on from where it was.")
final class MigrateCommand implements CliCommand {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            required = true,
            description = "The server's data folder, or a backup. Required.")
    String data = "";

    @Option(
            names = "--catalog",
            paramLabel = "JDBC_URL",
            required = true,
            description = "An empty PostgreSQL database. Required.")
    String catalog = "";

    @Option(
            names = "--store",
            paramLabel = "S3_URL",
            required = true,
            description = "An unused prefix in a bucket. Required.")
    String store = "";

    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        UpkeepView view = new UpkeepView(context);
        ServerOptions from = DataOptions.in(context.path(data)).orAsSet();
        if (from.catalog() != null && !catalog.equals(from.catalog())) {
            throw context.usage(
                    "the folder's settings name another server.catalog. To move that one, back it up and migrate the backup");
        }
        // The settings may name the destination already.
        from = from.withCatalog(null).withStore(store.equals(from.store()) ? null : from.store());
        try (ServerData source = DataOptions.open(from, "Stop it first, so that no commit is left behind.")) {
            ServerData.Migration migration =
                    source.migrate(from.withCatalog(catalog).withStore(store), view);
            output.result("bytesCopied", migration.copied().bytesCopied())
                    .line("Copied %s (%s)."
                            .formatted(
                                    AmountText.count(migration.copied().packsCopied(), "pack"),
                                    AmountText.bytes(migration.copied().bytesCopied())));
            VerifyCommand.show(migration.verified(), output);
            output.result(
                    "tokens", migration.tokens().stream().map(TokenInfo::name).toList());
            if (migration.restored()) {
                output.line(ServerData.tokenWarning(migration.tokens()));
            }
            output.line(
                    migration.verified().faults() == 0
                            ? "From now on, run 'satchel serve' with this --catalog and --store, or set them as server.catalog and server.store."
                            : "Keep the data folder. Run this again to copy the damaged packs anew, unless they are damaged in the folder too.");
        }
        return view.finish();
    }
}
