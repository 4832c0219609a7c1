package dev.satchel.desktop.cli.gather;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "restore", description = "Brings back an old version, in the open transaction.")
public final class RestoreCommand implements CliCommand {
    @Parameters(
            paramLabel = "PATH",
            arity = "1..*",
            description = "A file, or a folder. What a folder has gained since stays.")
    List<RemotePath> paths = new ArrayList<>();

    @Option(
            names = "--at",
            paramLabel = "REV",
            required = true,
            description = "A revision from 'satchel log PATH'. Required.")
    Revision at = Revision.EMPTY;

    @Override
    public ExitCode run(CommandContext context) {
        return CommandGesture.gather(
                context,
                CommandGesture.name("Restore", paths),
                changes -> paths.forEach(path -> changes.restore(path, at)));
    }
}
