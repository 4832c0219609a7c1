package dev.satchel.desktop.cli;

import dev.satchel.protocol.RemotePath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "mv", description = "Moves or renames, in the open transaction.")
final class MoveCommand implements Action {
    @Parameters(index = "0", paramLabel = "FROM", description = "A file or folder on the remote.")
    RemotePath from = RemotePath.ROOT;

    @Parameters(index = "1", paramLabel = "TO", description = "Its new path, or a folder to move it into.")
    RemotePath to = RemotePath.ROOT;

    @Override
    public Exit run(Context context) {
        return Gestures.gather(context, "Move " + from.name(), changes -> changes.move(from, to));
    }
}
