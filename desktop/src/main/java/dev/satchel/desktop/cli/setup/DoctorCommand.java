package dev.satchel.desktop.cli.setup;

import dev.satchel.client.Bundle;
import dev.satchel.client.Finding;
import dev.satchel.client.Home;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.Support;
import dev.satchel.client.support.UnopenedHome;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.context.CommandFailure;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        description = "Runs a check-up of the journal, the disk and the connection; can write a support bundle.")
public final class DoctorCommand implements CliCommand {
    @Option(
            names = "--bundle",
            paramLabel = "FILE.zip",
            description = "Also writes a bundle for support, with no secrets and no file content.")
    @Nullable
    String bundle;

    @Option(names = "--mask", description = "Masks file names, labels and messages in the bundle.")
    boolean mask;

    @Option(
            names = "--speed",
            description =
                    "Also measures the link, for up to a minute and with up to 300 MiB of traffic, and says what limits it.")
    boolean speed;

    @Option(
            names = "--read",
            paramLabel = "FILE.zip",
            description = "Checks nothing, and shows what a bundle's own checks found.")
    @Nullable
    String read;

    @Option(
            names = "--rescue",
            paramLabel = "DIR",
            description = "Checks nothing, and saves all that the private copies hold, with or without a journal.")
    @Nullable
    String rescue;

    @Override
    public ExitCode run(CommandContext context) {
        if (rescue != null) {
            if (bundle != null || read != null || mask || speed) {
                throw context.usage("--rescue goes with no other option");
            }
            return CustodyNotes.saved(rescue(context.path(rescue), context), context.output());
        }
        if (mask && bundle == null) {
            throw context.usage("--mask goes with --bundle");
        }
        if (read != null && speed) {
            throw context.usage("Give either --read or --speed");
        }
        if (read != null && bundle != null) {
            throw context.usage("Give either --read or --bundle");
        }
        return read != null ? showBundle(context.path(read), context) : examine(context);
    }

    private static SavedFiles rescue(Path folder, CommandContext context) {
        Support support;
        try {
            support = context.satchel().support();
        } catch (RuntimeException e) {
            return unopened(e, context).rescue(folder, context.cancellation());
        }
        return support.rescue(folder, context.cancellation());
    }

    private ExitCode examine(CommandContext context) {
        Path zip = bundle == null ? null : context.path(bundle);
        Support support;
        try {
            support = context.satchel().support();
        } catch (RuntimeException e) {
            UnopenedHome home = unopened(e, context);
            return conclude(
                    home.examine(),
                    zip,
                    file -> home.saveBundle(file, mask, context.invocation().environment()),
                    context.output());
        }
        RemoteAddress remote = context.remote();
        context.signIn(remote, true);
        List<Finding> findings = new ArrayList<>(support.examine(remote, context.cancellation()));
        if (speed) {
            context.output().note("Measuring the link, for up to a minute.");
            findings.addAll(support.measureSpeed(remote, context.cancellation()));
        }
        CommandOutput output = context.output()
                .result("remote", remote)
                .line("Checked this computer and " + TextLines.remote(remote) + ":");
        return conclude(
                findings, zip, file -> support.saveBundle(file, findings, mask, context.cancellation()), output);
    }

    /** What can still be done with a home whose journal or settings failed to open. */
    private static UnopenedHome unopened(RuntimeException failure, CommandContext context) {
        return new UnopenedHome(
                context.service(Home.class), CommandFailure.of(failure).problem());
    }

    private ExitCode conclude(
            List<Finding> findings, @Nullable Path zip, Consumer<Path> saveBundle, CommandOutput output) {
        show(findings, output);
        if (zip != null) {
            saveBundle.accept(zip);
            output.result("bundle", zip)
                    .line("Wrote " + zip + ". It holds no secrets and no file content"
                            + (mask ? ", and names are masked." : ". It does hold file names, unless you add --mask."));
            return ExitCode.DONE;
        }
        Optional<Finding> failed = findings.stream()
                .filter(finding -> finding.verdict() == Finding.Verdict.FAILED)
                .findFirst();
        failed.ifPresent(finding -> output.note("satchel: " + finding.words()));
        return failed.isPresent() ? ExitCode.FAILED : ExitCode.DONE;
    }

    private static ExitCode showBundle(Path zip, CommandContext context) {
        try (Bundle opened = context.satchel().support().openBundle(zip)) {
            Bundle.Cover cover = opened.cover();
            context.output()
                    .result("made", cover.made())
                    .result("system", cover.system())
                    .result("masked", cover.masked())
                    .line("Made " + AmountText.time(cover.made()) + " by " + cover.system()
                            + (cover.masked() ? ", with names masked:" : ":"));
            show(cover.findings(), context.output());
        }
        return ExitCode.DONE;
    }

    private static void show(List<Finding> findings, CommandOutput output) {
        findings.forEach(output.results("checks", DoctorCommand::json, DoctorCommand::line));
    }

    private static String line(Finding finding) {
        Problem problem = finding.problem();
        return "  %-7s  %-10s  %s"
                .formatted(
                        TextLines.word(finding.verdict()),
                        TextLines.word(finding.check()),
                        finding.text() + (problem == null ? "" : " " + TextLines.problem(problem)));
    }

    private static Object json(Finding finding) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("check", finding.check());
        json.put("verdict", finding.verdict());
        json.put("text", finding.text());
        json.put("problem", JsonShapes.problem(finding.problem()));
        return json;
    }
}
