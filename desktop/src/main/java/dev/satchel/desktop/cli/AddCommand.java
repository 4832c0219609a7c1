package dev.satchel.desktop.cli;

import dev.satchel.client.AddOptions;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.SourceFile;
import dev.satchel.desktop.text.Amounts;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "add", description = "Adds files to the open transaction, opening one if need be.")
final class AddCommand implements Action {
    @Mixin
    Additions additions;

    @Option(
            names = "--on-conflict",
            paramLabel = "WHAT",
            description =
                    "For a file that would take a gathered one's place: replace, keep-both or skip. Without it, add stops where the gathered file would be lost, and else replaces it.")
    @Nullable
    OnConflict onConflict;

    @Override
    public Exit run(Context context) {
        Additions.Usual usual = new Additions.Usual(
                false,
                AddOptions.Copy.IF_REMOVABLE,
                onConflict == null ? AddOptions.OnDisplace.ASK_IF_LOST : onConflict.onDisplace());
        try {
            return Gestures.gather(
                    context, additions.name("Add", context), changes -> additions.addTo(changes, usual, context));
        } catch (DisplacementException e) {
            Output output = context.output().result("problem", Json.problem(e.problem()));
            output.result(
                    "displacements",
                    e.displacements().stream().map(Json::displacement).toList());
            output.note("satchel: " + e.getMessage());
            e.displacements()
                    .forEach(met -> output.note(
                            "  " + met.path() + ": gathered: " + line(met.gathered()) + "; new: " + line(met.added())));
            output.note("Repeat it with --on-conflict keep-both, replace or skip, or with another --to.");
            return Exit.BLOCKED;
        }
    }

    private static String line(SourceFile file) {
        return file.path() + ", " + Amounts.bytes(file.size()) + " of "
                + Amounts.time(Instant.ofEpochMilli(file.modifiedMillis()));
    }
}
