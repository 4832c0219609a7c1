package dev.satchel.desktop.cli.tx;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.satchel.client.Inspector;
import dev.satchel.client.Support;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes transactions with their changes, as JSON or CSV.")
final class TxExportCommand implements CliCommand {
    @Parameters(paramLabel = "ID", description = TxCommand.ID + " All that match if not given.")
    List<String> ids = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Writes a file in place of standard output.")
    @Nullable
    String file;

    @Option(
            names = "--format",
            paramLabel = "json|csv",
            description = "CSV if FILE ends in .csv, and else JSON, if not given.")
    Support.@Nullable Format format;

    @Mixin
    FilterOptions filter;

    @Mixin
    BundleOption bundleOption;

    @Override
    public ExitCode run(CommandContext context) {
        Support.Format chosen = format != null ? format : Support.Format.ofName(requireNonNullElse(file, ""));
        if (file == null && chosen == Support.Format.CSV && context.output().wantsJson()) {
            throw context.usage("With --json, CSV needs --output");
        }
        bundleOption.read(context, source -> export(source, chosen, context));
        return ExitCode.DONE;
    }

    private void export(Inspector source, Support.Format chosen, CommandContext context) {
        Set<TransactionId> named = ids.stream().map(source::find).collect(toSet());
        List<TransactionId> transactions = filter.apply(source, context).stream()
                .map(TransactionInfo::id)
                .filter(id -> named.isEmpty() || named.contains(id))
                .toList();
        Support support = context.satchel().support();
        if (file != null) {
            Path path = context.path(file);
            support.export(source, transactions, chosen, path);
            context.output()
                    .result("file", path)
                    .result("exported", transactions.size())
                    .line("Wrote " + AmountText.count(transactions.size(), "transaction") + " to " + path + ".");
            return;
        }
        try {
            support.export(source, transactions, chosen, context.output().bytes());
        } catch (IOException e) {
            throw ProblemCode.LOCAL_FILE
                    .exception("Standard output did not take all of it. Try --output.")
                    .causedBy(e);
        }
    }
}
