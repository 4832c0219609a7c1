package dev.satchel.desktop.cli;

import dev.satchel.client.Bundle;
import dev.satchel.client.Finding;
import dev.satchel.client.Home;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.Support;
import dev.satchel.client.support.UnopenedHome;
import dev.satchel.desktop.text.Amounts;
import dev.satchel.protocol.Problem;
import java.nio.file.Path;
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
        description = "Checks the journal, the disk and the way to the remote; writes a support bundle.")
final class DoctorCommand implements Action {
    @Option(
            names = "--bundle",
            paramLabel = "FILE.zip",
            description = "Also writes a bundle for support, with no secrets and no file content.")
    @Nullable
    String bundle;

    @Option(names = "--mask", description = "Masks file names, labels and messages in the bundle.")
    boolean mask;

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
    public Exit run(Context context) {
        if (rescue != null) {
            if (bundle != null || read != null || mask) {
                throw context.usage("--rescue goes with no other option");
            }
            return CustodyNotes.saved(rescue(context.path(rescue), context), context.output());
        }
        if (mask && bundle == null) {
            throw context.usage("--mask goes with --bundle");
        }
        if (read != null && bundle != null) {
            throw context.usage("Give either --read or --bundle");
        }
        return read != null ? showBundle(context.path(read), context) : examine(context);
    }

    private static SavedFiles rescue(Path folder, Context context) {
        Support support;
        try {
            support = context.satchel().support();
        } catch (RuntimeException e) {
            return new UnopenedHome(context.service(Home.class), Failure.of(e).problem())
                    .rescue(folder, context.cancellation());
        }
        return support.rescue(folder, context.cancellation());
    }

    private Exit examine(Context context) {
        Path zip = bundle == null ? null : context.path(bundle);
        Support support;
        try {
            support = context.satchel().support();
        } catch (RuntimeException e) {
            UnopenedHome home =
                    new UnopenedHome(context.service(Home.class), Failure.of(e).problem());
            return conclude(
                    home.examine(),
                    zip,
                    file -> home.saveBundle(file, mask, context.invocation().environment()),
                    context.output());
        }
        RemoteAddress remote = context.remote();
        context.signIn(remote, true);
        List<Finding> findings = support.examine(remote, context.cancellation());
        Output output = context.output()
                .result("remote", remote)
                .line("Checked this computer and " + Lines.remote(remote) + ":");
        return conclude(
                findings, zip, file -> support.saveBundle(file, findings, mask, context.cancellation()), output);
    }

    private Exit conclude(List<Finding> findings, @Nullable Path zip, Consumer<Path> saveBundle, Output output) {
        show(findings, output);
        if (zip != null) {
            saveBundle.accept(zip);
            output.result("bundle", zip)
                    .line("Wrote " + zip + ". It holds no secrets and no file content"
                            + (mask ? ", and names are masked." : ". It does hold file names, unless you add --mask."));
            return Exit.DONE;
        }
        Optional<Finding> failed = findings.stream()
                .filter(finding -> finding.verdict() == Finding.Verdict.FAILED)
                .findFirst();
        failed.ifPresent(finding -> output.note("satchel: " + finding.words()));
        return failed.isPresent() ? Exit.FAILED : Exit.DONE;
    }

    private static Exit showBundle(Path zip, Context context) {
        try (Bundle opened = context.satchel().support().openBundle(zip)) {
            Bundle.Cover cover = opened.cover();
            context.output()
                    .result("made", cover.made())
                    .result("system", cover.system())
                    .result("masked", cover.masked())
                    .line("Made " + Amounts.time(cover.made()) + " by " + cover.system()
                            + (cover.masked() ? ", with names masked:" : ":"));
            show(cover.findings(), context.output());
        }
        return Exit.DONE;
    }

    private static void show(List<Finding> findings, Output output) {
        findings.forEach(output.results("checks", DoctorCommand::json, DoctorCommand::line));
    }

    private static String line(Finding finding) {
        Problem problem = finding.problem();
        return "  %-7s  %-10s  %s"
                .formatted(
                        Lines.word(finding.verdict()),
                        Lines.word(finding.check()),
                        finding.text() + (problem == null ? "" : " " + Lines.problem(problem)));
    }

    private static Object json(Finding finding) {
        Problem problem = finding.problem();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("check", finding.check());
        json.put("verdict", finding.verdict());
        json.put("text", finding.text());
        json.put("problem", problem == null ? null : Json.problem(problem));
        return json;
    }
}
