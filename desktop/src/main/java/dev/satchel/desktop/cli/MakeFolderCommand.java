package dev.satchel.desktop.cli;

import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "mkdir", description = "Makes a folder, in the open transaction.")
final class MakeFolderCommand implements Action {
    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Its missing parents are made too.")
    List<RemotePath> paths = new ArrayList<>();

    @Option(
            names = {"-p", "--parents"},
            hidden = true,
            description = "Typed out of habit, and needless.")
    boolean parents;

    @Override
    public Exit run(Context context) {
        return Gestures.gather(context, Gestures.name("Make", paths), changes -> paths.forEach(changes::makeFolder));
    }
}
