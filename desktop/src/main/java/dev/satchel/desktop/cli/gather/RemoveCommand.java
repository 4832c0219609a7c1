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

@Command(name = "rm", description = "Deletes, in the open transaction.")
public final class RemoveCommand implements CliCommand {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files, or folders with all that is in them.")
    List<RemotePath> paths = new ArrayList<>();

    @Option(
            names = {"-r", "--recursive"},
            hidden = true,
            description = "Has no effect: a folder is always deleted with its contents.")
    boolean recursive;

    @Override
    public ExitCode run(CommandContext context) {
        return CommandGesture.gather(
                context, CommandGesture.name("Delete", paths), changes -> paths.forEach(changes::delete));
    }
}
