package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.server.ServerData;
import dev.satchel.server.upkeep.ServerCopy;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Copies a server, with its history and tokens, to a folder on this computer.",
        footer = "%nRun again, it copies only what is new. To restore, run 'serve --data' on a copy of the folder.")
final class BackupCommand implements CliCommand {
    @Parameters(paramLabel = "DIR", description = "An empty folder, or an earlier backup of the same server.")
    String folder = "";

    @Mixin
    DataOptions server;

    @Override
    public ExitCode run(CommandContext context) {
        UpkeepView view = new UpkeepView(context);
        Path destination = context.path(folder);
        if (server.isIn(destination, context)) {
            throw context.usage("A server cannot be backed up onto itself; give another folder");
        }
        ServerCopy.Report report = server.use(context, upkeep -> ServerData.backUp(upkeep, destination, view));
        context.output()
                .result("revision", report.revision())
                .result("packs", report.packs())
                .result("packsCopied", report.packsCopied())
                .result("bytesCopied", report.bytesCopied())
                .line("Backed up revision %s to %s%s. Copied %s (%s)."
                        .formatted(
                                report.revision(),
                                destination,
                                view.hasFaults() ? ", with the faults named above" : "",
                                AmountText.count(report.packsCopied(), "new pack"),
                                AmountText.bytes(report.bytesCopied())));
        return view.finish();
    }
}
