package dev.satchel.desktop.cli;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.context.CommonOptions;
import dev.satchel.desktop.cli.output.ExitCode;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "Shows the help of a command.")
final class HelpCommand implements CliCommand {
    @Parameters(paramLabel = "COMMAND")
    List<String> names = new ArrayList<>();

    @Option(names = "--man", description = "Prints the man page, in roff.")
    boolean man;

    @Override
    public ExitCode run(CommandContext context) {
        CommandLine command = CommandParser.parser(new CommonOptions());
        if (man) {
            context.output().document("help", ManPage.of(command));
            return ExitCode.DONE;
        }
        for (String name : names) {
            command = command.getSubcommands().get(name);
            if (command == null) {
                throw context.usage("'" + name + "' is not a command");
            }
        }
        context.output().document("help", command.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return ExitCode.DONE;
    }
}
