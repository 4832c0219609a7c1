package dev.satchel.desktop.cli;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.AddOptions;
import dev.satchel.client.AddReport;
import dev.satchel.client.Changes;
import dev.satchel.desktop.text.Amounts;
import dev.satchel.protocol.RemotePath;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that {@code add} and {@code send} share. */
final class Additions {
    @Parameters(
            paramLabel = "PATH",
            arity = "1..*",
            description = "Files and folders. As with cp -r, photos lands at DIR/photos.")
    List<String> paths = new ArrayList<>();

    @Option(names = "--to", paramLabel = "DIR", description = "The folder on the remote; its root if not given.")
    RemotePath folder = RemotePath.ROOT;

    @Option(names = "--meta", paramLabel = "K=V", description = "Metadata for each file. May be repeated.")
    List<Label> labels = new ArrayList<>();

    @Option(
            names = "--exclude",
            paramLabel = "GLOB",
            description = "Leaves out what matches, in gitignore syntax. May be repeated.")
    List<String> excludes = new ArrayList<>();

    String name(String verb, Context context) {
        return Gestures.name(
                verb,
                sources(context).stream()
                        .map(path -> requireNonNullElse(path.normalize().getFileName(), path))
                        .toList());
    }

    /** @param onlyChanged as in {@link AddOptions} */
    void addTo(Changes changes, boolean onlyChanged, Context context) {
        Output output = context.output();
        AddReport report;
        try (ProgressView view = new ProgressView(output)) {
            IntConsumer scanned = files -> view.show("Found " + Amounts.count(files, "file"));
            report = changes.add(
                    sources(context), folder, new AddOptions(Label.patch(labels), excludes, scanned, onlyChanged));
        }
        report.warnings().forEach(warning -> output.note("Warning: " + warning));
        String ignored = report.ignored() == 0 ? "" : "; " + report.ignored() + " left out by the ignore rules";
        String unchanged = report.unchanged() == 0
                ? ""
                : ", of which the remote has "
                        + (report.unchanged() == report.files() ? "all" : Amounts.count(report.unchanged(), "file"))
                        + " already";
        output.result("added", Json.added(report))
                .line("Added " + Amounts.count(report.files(), "file") + " (" + Amounts.bytes(report.bytes()) + ")"
                        + unchanged + ignored + ".");
    }

    private List<Path> sources(Context context) {
        return paths.stream().map(context::path).toList();
    }
}
