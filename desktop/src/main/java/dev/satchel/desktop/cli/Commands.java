package dev.satchel.desktop.cli;

import dev.satchel.desktop.owner.Glance;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import java.util.List;
import picocli.CommandLine;

/** The list of commands, and the parser for them. */
final class Commands {
    private static final List<Class<?>> ALL = List.of(
            SendCommand.class,
            AddCommand.class,
            MoveCommand.class,
            RemoveCommand.class,
            MakeFolderCommand.class,
            AppendCommand.class,
            MetaCommand.class,
            CommitCommand.class,
            RollbackCommand.class,
            SyncCommand.class,
            StatusCommand.class,
            ListCommand.class,
            LogCommand.class,
            GetCommand.class,
            RemoteCommand.class,
            ServeCommand.class,
            HelpCommand.class);

    private Commands() {}

    /** A parser that knows every command. */
    static CommandLine parser(CommonOptions options) {
        return parser(options, ALL);
    }

    /** A parser for these arguments. Reading a command's annotations takes time, so it reads only the one in use. */
    static CommandLine parserFor(List<String> arguments, CommonOptions options) {
        Glance glance = Glance.at(arguments);
        List<Class<?>> named = ALL.stream()
                .filter(type ->
                        type.getAnnotation(CommandLine.Command.class).name().equals(glance.command()))
                .toList();
        return parser(options, named.isEmpty() || glance.asksForHelp() ? ALL : named);
    }

    private static CommandLine parser(CommonOptions options, List<Class<?>> commands) {
        CommandLine parser = new CommandLine(options);
        commands.forEach(parser::addSubcommand);
        configure(parser);
        return parser.registerConverter(RemotePath.class, RemotePath::of)
                .registerConverter(Revision.class, Revision::parse)
                .registerConverter(Label.class, Label::parse)
                .registerConverter(OnConflict.class, OnConflict::parse)
                // A file may be called @notes, and a message may hold quotes.
                .setExpandAtFiles(false)
                .setTrimQuotes(false)
                .setOverwrittenOptionsAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(26)
                .setUsageHelpWidth(100);
    }

    private static void configure(CommandLine command) {
        command.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
        command.getSubcommands().values().forEach(Commands::configure);
    }
}
