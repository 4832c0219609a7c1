package dev.satchel.desktop.cli.gather;

import dev.satchel.client.gather.sheet.MetadataSheet;
import dev.satchel.client.gather.sheet.SheetOptions;
import dev.satchel.client.gather.sheet.UnknownEncodingException;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.RemotePath;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "meta",
        description = "Sets labels, in the open transaction.",
        customSynopsis = {"satchel meta PATH K=V...", "       satchel meta --csv FILE [OPTIONS]"})
public final class MetaCommand implements CliCommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "PATH", description = "A file or folder on the remote.")
    @Nullable
    RemotePath path;

    @Parameters(index = "1..*", paramLabel = "K=V", description = "Labels, each a key and a value. K= removes one.")
    List<LabelArgument> labels = new ArrayList<>();

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description = "A CSV sheet with a 'path' column, and a column for each label.")
    @Nullable
    String csv;

    @Option(
            names = "--to",
            paramLabel = "DIR",
            description = "The folder that the sheet's paths begin in; the root if not given.")
    RemotePath folder = RemotePath.ROOT;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The sheet's text encoding, such as windows-1252.")
    @Nullable
    Charset encoding;

    @Option(names = "--remove-empty", description = "An empty cell removes its label, instead of leaving it alone.")
    boolean emptyRemoves;

    @Override
    public ExitCode run(CommandContext context) {
        RemotePath labelled = path;
        SheetOptions options = new SheetOptions(encoding, folder, emptyRemoves);
        if (csv != null && labelled == null) {
            return applySheet(context.path(csv), options, context);
        }
        if (csv != null || labelled == null || labels.isEmpty() || !options.equals(SheetOptions.USUAL)) {
            throw context.usage("Give either PATH and KEY=VALUE, or --csv FILE with its options");
        }
        return CommandGesture.gather(
                context,
                "Label " + labelled.name(),
                changes -> changes.setMetadata(labelled, LabelArgument.patch(labels)));
    }

    private static ExitCode applySheet(Path file, SheetOptions options, CommandContext context) {
        MetadataSheet sheet = read(file, options);
        sheet.notes().forEach(context.output()::note);
        return CommandGesture.gather(context, "Label from " + file.getFileName(), changes -> {
            sheet.applyTo(changes);
            int paths = sheet.patches().size();
            context.output().result("labelled", paths).line("Labelled " + AmountText.count(paths, "path") + ".");
        });
    }

    private static MetadataSheet read(Path file, SheetOptions options) {
        try {
            return MetadataSheet.read(file, options);
        } catch (UnknownEncodingException e) {
            throw e.code()
                    .exception(
                            "%s For example: --encoding windows-1252",
                            e.problem().message());
        }
    }
}
