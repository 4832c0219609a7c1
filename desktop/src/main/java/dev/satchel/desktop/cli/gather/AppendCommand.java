package dev.satchel.desktop.cli.gather;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.RemotePath;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "append", description = "Adds to the end of a file, in the open transaction.")
public final class AppendCommand implements CliCommand {
    @Parameters(index = "0", paramLabel = "FILE", description = "The local file with the bytes to add.")
    String file = "";

    @Parameters(
            index = "1",
            paramLabel = "PATH",
            description = "The file on the remote, which is made if it is not there.")
    RemotePath path = RemotePath.ROOT;

    @Override
    public ExitCode run(CommandContext context) {
        Path source = context.path(file);
        return CommandGesture.gather(context, "Append to " + path.name(), changes -> changes.append(source, path));
    }
}
