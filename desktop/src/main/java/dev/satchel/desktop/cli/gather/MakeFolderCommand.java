package dev.satchel.desktop.cli.gather;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "mkdir", description = "Makes a folder, in the open transaction.")
public final class MakeFolderCommand implements CliCommand {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Its missing parents are made too.")
    List<RemotePath> paths = new ArrayList<>();

    @Option(
            names = {"-p", "--parents"},
            hidden = true,
            description = "Has no effect: missing parents are always made.")
    boolean parents;

    @Override
    public ExitCode run(CommandContext context) {
        return CommandGesture.gather(
                context, CommandGesture.name("Make", paths), changes -> paths.forEach(changes::makeFolder));
    }
}
