package dev.satchel.desktop.cli;

import dev.satchel.desktop.text.Amounts;
import dev.satchel.protocol.upkeep.VerifyReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "verify", description = "Reads all that a server stores, and checks every file against its SHA-256.")
final class VerifyCommand implements Action {
    @Mixin
    DataOptions server;

    @Option(
            names = "--repair",
            description = "Replaces each damaged pack whose chunks all have a sound copy. It keeps the others.")
    boolean repair;

    @Override
    public Exit run(Context context) {
        UpkeepView view = new UpkeepView(context);
        show(server.use(context, upkeep -> upkeep.verify(repair, view)), context.output());
        return view.finish();
    }

    static void show(VerifyReport report, Output output) {
        output.result("revision", report.revision())
                .result("packs", report.packs())
                .result("bytes", report.bytes())
                .result("files", report.files())
                .line("Verified %s in %s (%s), up to revision %s: %s."
                        .formatted(
                                Amounts.count(report.files(), "file version"),
                                Amounts.count(report.packs(), "pack"),
                                Amounts.bytes(report.bytes()),
                                report.revision(),
                                report.faults() == 0 ? "all is sound" : Amounts.count(report.faults(), "fault")));
    }
}
