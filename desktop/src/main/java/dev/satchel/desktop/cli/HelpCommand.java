package dev.satchel.desktop.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "Shows the help of a command.")
final class HelpCommand implements Action {
    @Parameters(paramLabel = "COMMAND")
    List<String> names = new ArrayList<>();

    @Option(names = "--man", description = "Prints the man page, in roff.")
    boolean man;

    @Override
    public Exit run(Context context) {
        CommandLine command = Commands.parser(new CommonOptions());
        if (man) {
            context.output().document("help", ManPage.of(command));
            return Exit.DONE;
        }
        for (String name : names) {
            command = command.getSubcommands().get(name);
            if (command == null) {
                throw context.usage("'" + name + "' is not a command");
            }
        }
        context.output().document("help", command.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return Exit.DONE;
    }
}
