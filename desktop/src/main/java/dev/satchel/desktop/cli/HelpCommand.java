package dev.satchel.desktop.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "Shows the help of a command.")
final class HelpCommand implements Action {
    @Parameters(paramLabel = "COMMAND")
    List<String> names = new ArrayList<>();

    @Override
    public Exit run(Context context) {
        CommandLine command = Commands.parser(new CommonOptions());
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
