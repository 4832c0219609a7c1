package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.upkeep.SweepReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sweep",
        description = "Expires abandoned uploads, applies the retention, and frees the space that nothing needs.",
        footer = "%nA running server does this by itself once a day.")
final class SweepCommand implements CliCommand {
    @Mixin
    DataOptions server;

    @Option(
            names = "--now",
            description = "Frees the space at once. Transfers under way retry, and a backup may have to be run again.")
    boolean now;

    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        UpkeepView view = new UpkeepView(context);
        SweepReport report = server.use(context, upkeep -> upkeep.sweep(now, view));
        output.result("uploadsExpired", report.uploadsExpired())
                .result("oldest", report.oldest())
                .result("versionsDropped", report.versionsDropped())
                .result("bytesDeleted", report.bytesDeleted())
                .result("bytesWritten", report.bytesWritten())
                .result("bytesWaiting", report.bytesWaiting())
                .line("Expired %s and dropped %s. The oldest revision kept is %s."
                        .formatted(
                                AmountText.count(report.uploadsExpired(), "upload"),
                                AmountText.count(report.versionsDropped(), "old version"),
                                report.oldest()))
                .line("Deleted %s of packs, and wrote %s of merged ones."
                        .formatted(AmountText.bytes(report.bytesDeleted()), AmountText.bytes(report.bytesWritten())));
        if (report.bytesWaiting() > 0) {
            output.line(AmountText.bytes(report.bytesWaiting())
                    + " more will go when readers have had time to finish, or with --now.");
        }
        return view.finish();
    }
}
