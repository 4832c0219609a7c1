package dev.satchel.desktop.cli.browse;

import dev.satchel.client.Browser;
import dev.satchel.client.FileVersion;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "log", description = "Lists the remote's commits, newest first.")
public final class LogCommand implements CliCommand {
    private static final int PAGE = 500;

    @Parameters(
            paramLabel = "PATH",
            arity = "0..1",
            description = "Lists only those that changed this file, with its versions.")
    @Nullable
    RemotePath path;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Lists only the newest N.")
    int limit = Integer.MAX_VALUE;

    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        if (limit < 1) {
            throw context.usage("--limit must be 1 or more");
        }
        Browser browser = context.workspace().browser();
        if (path != null) {
            browser.versions(path, context.cancellation()).stream()
                    .limit(limit)
                    .forEach(output.results("revisions", LogCommand::json, LogCommand::line));
            return ExitCode.DONE;
        }
        Consumer<Receipt> commits = output.results("revisions", JsonShapes::receipt, TextLines::receipt);
        Receipt last = null;
        for (int left = limit; ; left -= PAGE) {
            Browser.Answer<Receipt> page = browser.log(last, Math.min(left, PAGE), context.cancellation());
            page.items().forEach(commits);
            if (page.items().size() < PAGE || left <= PAGE) {
                TextLines.noteOrigin(page.origin(), output);
                return ExitCode.DONE;
            }
            last = page.items().get(PAGE - 1);
        }
    }

    private static Object json(FileVersion version) {
        Map<String, Object> json = JsonShapes.receipt(version.commit());
        json.put("entry", JsonShapes.entry(version.entry()));
        return json;
    }

    private static String line(FileVersion version) {
        return TextLines.receipt(version.commit()) + "  ("
                + AmountText.bytes(version.entry().size()) + ")";
    }
}
