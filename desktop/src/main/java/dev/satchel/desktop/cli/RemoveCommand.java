package dev.satchel.desktop.cli;

import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "rm", description = "Deletes, in the open transaction.")
final class RemoveCommand implements Action {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files, or folders with all that is in them.")
    List<RemotePath> paths = new ArrayList<>();

    @Option(
            names = {"-r", "--recursive"},
            hidden = true,
            description = "Typed out of habit, and needless.")
    boolean recursive;

    @Override
    public Exit run(Context context) {
        return Gestures.gather(context, Gestures.name("Delete", paths), changes -> paths.forEach(changes::delete));
    }
}
