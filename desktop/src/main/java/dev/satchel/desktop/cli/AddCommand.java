package dev.satchel.desktop.cli;

import dev.satchel.client.AddOptions;
import dev.satchel.client.DisplacementException;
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
            return CustodyNotes.displaced(e, context.output());
        }
    }
}
