package dev.satchel.desktop.cli;

import dev.satchel.client.Browser;
import dev.satchel.protocol.Receipt;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "log", description = "Lists the remote's commits, newest first.")
final class LogCommand implements Action {
    private static final int PAGE = 500;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Lists only the newest N.")
    int limit = Integer.MAX_VALUE;

    @Override
    public Exit run(Context context) {
        if (limit < 1) {
            throw context.usage("--limit must be 1 or more");
        }
        Browser browser = context.workspace().browser();
        Consumer<Receipt> commits = context.output().results("revisions", Json::receipt, Lines::receipt);
        Receipt last = null;
        for (int left = limit; ; left -= PAGE) {
            Browser.Answer<Receipt> page = browser.log(last, Math.min(left, PAGE), context.cancellation());
            page.items().forEach(commits);
            if (page.items().size() < PAGE || left <= PAGE) {
                Lines.noteOrigin(page.origin(), context.output());
                return Exit.DONE;
            }
            last = page.items().get(PAGE - 1);
        }
    }
}
