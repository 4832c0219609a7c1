package dev.satchel.desktop.cli;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.context.CommonOptions;
import dev.satchel.desktop.cli.output.ExitCode;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints the script that completes commands in bash.",
        footer = "%nTo use it, put this in ~/.bashrc: source <(satchel completion)")
final class CompletionCommand implements CliCommand {
    @Override
    public ExitCode run(CommandContext context) {
        context.output().document("script", AutoComplete.bash("satchel", CommandParser.parser(new CommonOptions())));
        return ExitCode.DONE;
    }
}
