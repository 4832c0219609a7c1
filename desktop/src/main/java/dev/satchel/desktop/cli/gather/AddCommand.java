package dev.satchel.desktop.cli.gather;

import dev.satchel.client.AddOptions;
import dev.satchel.client.DisplacementException;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.desktop.cli.transfer.OnConflict;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "add", description = "Adds files to the open transaction, opening one if need be.")
public final class AddCommand implements CliCommand {
    @Mixin
    AddArguments addArguments;

    @Option(
            names = "--on-conflict",
            paramLabel = "WHAT",
            description =
                    "For a file that would take a gathered one's place: replace, keep-both or skip. Without it, add stops where the gathered file would be lost, and else replaces it.")
    @Nullable
    OnConflict onConflict;

    @Override
    public ExitCode run(CommandContext context) {
        AddArguments.Defaults defaults = new AddArguments.Defaults(
                false,
                AddOptions.Copy.IF_REMOVABLE,
                onConflict == null ? AddOptions.OnDisplace.ASK_IF_LOST : onConflict.onDisplace());
        try {
            return CommandGesture.gather(
                    context,
                    addArguments.name("Add", context),
                    changes -> AddArguments.print(addArguments.addTo(changes, defaults, context), context.output()));
        } catch (DisplacementException e) {
            return CustodyNotes.displaced(e, context.output());
        }
    }
}
