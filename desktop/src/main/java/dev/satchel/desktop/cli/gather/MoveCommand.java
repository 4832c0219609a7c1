package dev.satchel.desktop.cli.gather;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.RemotePath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "mv", description = "Moves or renames, in the open transaction.")
public final class MoveCommand implements CliCommand {
    @Parameters(index = "0", paramLabel = "FROM", description = "A file or folder on the remote.")
    RemotePath from = RemotePath.ROOT;

    @Parameters(index = "1", paramLabel = "TO", description = "Its new path, or a folder to move it into.")
    RemotePath to = RemotePath.ROOT;

    @Override
    public ExitCode run(CommandContext context) {
        return CommandGesture.gather(context, "Move " + from.name(), changes -> changes.move(from, to));
    }
}
