package dev.satchel.desktop.cli.gather;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.Revision;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "revert", description = "Undoes all that a revision did, in the open transaction.")
public final class RevertCommand implements CliCommand {
    @Parameters(paramLabel = "REV", description = "What has changed again since then will be a conflict.")
    Revision revision = Revision.EMPTY;

    @Override
    public ExitCode run(CommandContext context) {
        return CommandGesture.gather(context, "Undo revision " + revision, changes -> changes.revert(revision));
    }
}
