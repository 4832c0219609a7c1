package dev.satchel.desktop.cli;

import dev.satchel.protocol.Revision;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "revert", description = "Undoes all that a revision did, in the open transaction.")
final class RevertCommand implements Action {
    @Parameters(paramLabel = "REV", description = "What has changed again since then will be a conflict.")
    Revision revision = Revision.EMPTY;

    @Override
    public Exit run(Context context) {
        return Gestures.gather(context, "Undo revision " + revision, changes -> changes.revert(revision));
    }
}
