package dev.satchel.desktop.cli.tx;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.text.AmountText;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "list", description = "Lists transactions, finished ones too, newest first.")
final class TxListCommand implements CliCommand {
    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Lists the newest N; ${DEFAULT-VALUE} if not given.")
    int limit = 50;

    @Mixin
    FilterOptions filter;

    @Mixin
    BundleOption bundleOption;

    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        if (limit < 1) {
            throw context.usage("--limit must be 1 or more");
        }
        bundleOption.read(context, source -> {
            List<TransactionInfo> found = filter.apply(source, context);
            found.stream()
                    .limit(limit)
                    .forEach(output.results(
                            "transactions",
                            JsonShapes::transaction,
                            each -> AmountText.time(each.created()) + "  " + TextLines.transaction(each)));
            if (found.isEmpty()) {
                output.line("No transaction matches.");
            } else if (found.size() > limit) {
                output.note("These are the newest " + limit + " of " + found.size() + ". --limit shows more.");
            }
        });
        return ExitCode.DONE;
    }
}
