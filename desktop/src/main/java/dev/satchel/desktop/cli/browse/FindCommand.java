package dev.satchel.desktop.cli.browse;

import dev.satchel.client.Browser;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Limits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "find", description = "Finds files and folders by name or label, from the cache when offline.")
public final class FindCommand implements CliCommand {
    @Parameters(
            paramLabel = "TEXT",
            description = "A part of a name, or of a label's key or value, in any letter case.")
    String text = "";

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Lists at most N; ${DEFAULT-VALUE} if not given.")
    int limit = 10_000;

    @Override
    public ExitCode run(CommandContext context) {
        if (text.isEmpty() || limit < 1 || limit > Limits.CHANGES) {
            throw context.usage(
                    text.isEmpty() ? "The text to find is empty" : "--limit must be from 1 to " + Limits.CHANGES);
        }
        CommandOutput output = context.output();
        Browser.Answer<Entry> found = context.workspace().browser().find(text, limit + 1, context.cancellation());
        found.items().stream().limit(limit).forEach(output.results("entries", JsonShapes::entry, TextLines::entry));
        boolean more = found.items().size() > limit;
        output.result("revision", found.origin().revision()).result("more", more);
        TextLines.noteOrigin(found.origin(), output);
        if (more) {
            output.note("There are more. Narrow the text, or raise --limit.");
        } else if (found.items().isEmpty()) {
            output.note("Nothing was found.");
        }
        return ExitCode.DONE;
    }
}
