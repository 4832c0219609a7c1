package dev.satchel.desktop.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints the script that completes commands in bash.",
        footer = "%nTo use it, put this in ~/.bashrc: source <(satchel completion)")
final class CompletionCommand implements Action {
    @Override
    public Exit run(Context context) {
        context.output().document("script", AutoComplete.bash("satchel", Commands.parser(new CommonOptions())));
        return Exit.DONE;
    }
}
