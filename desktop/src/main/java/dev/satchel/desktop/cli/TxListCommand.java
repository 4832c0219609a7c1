package dev.satchel.desktop.cli;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.text.Amounts;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "list", description = "Lists transactions, finished ones too, newest first.")
final class TxListCommand implements Action {
    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Lists the newest N; ${DEFAULT-VALUE} if not given.")
    int limit = 50;

    @Mixin
    FilterOptions filter;

    @Mixin
    Records records;

    @Override
    public Exit run(Context context) {
        if (limit < 1) {
            throw context.usage("--limit must be 1 or more");
        }
        records.read(context, source -> {
            List<TransactionInfo> found = filter.apply(source, context);
            found.stream()
                    .limit(limit)
                    .forEach(context.output()
                            .results(
                                    "transactions",
                                    Json::transaction,
                                    each -> Amounts.time(each.created()) + "  " + Lines.transaction(each)));
            if (found.isEmpty()) {
                context.output().line("No transaction matches.");
            } else if (found.size() > limit) {
                context.output()
                        .note("These are the newest " + limit + " of " + found.size() + ". --limit shows more.");
            }
        });
        return Exit.DONE;
    }
}
