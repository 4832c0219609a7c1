package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.upkeep.VerifyReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "verify", description = "Reads all that a server stores, and checks every file against its SHA-256.")
final class VerifyCommand implements CliCommand {
    @Mixin
    DataOptions server;

    @Option(
            names = "--repair",
            description = "Replaces each damaged pack whose chunks all have a sound copy. It keeps the others.")
    boolean repair;

    @Override
    public ExitCode run(CommandContext context) {
        UpkeepView view = new UpkeepView(context);
        show(server.use(context, upkeep -> upkeep.verify(repair, view)), context.output());
        return view.finish();
    }

    static void show(VerifyReport report, CommandOutput output) {
        output.result("revision", report.revision())
                .result("packs", report.packs())
                .result("bytes", report.bytes())
                .result("files", report.files())
                .line("Verified %s in %s (%s), up to revision %s: %s."
                        .formatted(
                                AmountText.count(report.files(), "file version"),
                                AmountText.count(report.packs(), "pack"),
                                AmountText.bytes(report.bytes()),
                                report.revision(),
                                report.faults() == 0 ? "all is sound" : AmountText.count(report.faults(), "fault")));
    }
}
