package dev.satchel.desktop.cli;

import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "meta", description = "Sets metadata, in the open transaction.")
final class MetaCommand implements Action {
    @Parameters(index = "0", paramLabel = "PATH", description = "A file or folder on the remote.")
    RemotePath path = RemotePath.ROOT;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "K=V", description = "Keys and values. K= removes a key.")
    List<Label> labels = new ArrayList<>();

    @Override
    public Exit run(Context context) {
        return Gestures.gather(
                context, "Label " + path.name(), changes -> changes.setMetadata(path, Label.patch(labels)));
    }
}
