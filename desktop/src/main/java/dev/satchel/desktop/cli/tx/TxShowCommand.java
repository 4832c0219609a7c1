package dev.satchel.desktop.cli.tx;

import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ChangeText;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.cli.report.BlockedReport;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Shows a transaction's changes, its timeline and what blocks it.")
final class TxShowCommand implements CliCommand {
    @Parameters(paramLabel = "ID", arity = "0..1", description = TxCommand.ID + " The open transaction if not given.")
    @Nullable
    String id;

    @Mixin
    BundleOption bundleOption;

    @Override
    public ExitCode run(CommandContext context) {
        if (id == null && bundleOption.isBundle()) {
            throw context.usage("Give an id from 'satchel tx list --bundle'");
        }
        bundleOption.read(
                context,
                inspector -> show(
                        inspector, inspector.get(id != null ? inspector.find(id) : open(context)), context.output()));
        return ExitCode.DONE;
    }

    private static void show(Inspector inspector, TransactionInfo transaction, CommandOutput output) {
        output.transaction(transaction).line(TextLines.transaction(transaction));

        TextLines.originals(transaction).ifPresent(output::line);
        if (transaction.kind() == TransactionInfo.Kind.UPLOAD) {
            output.line("").line("Changes:");
            inspector
                    .changes(transaction.id())
                    .forEach(output.results("changes", ChangeText::json, change -> "  " + ChangeText.line(change)));
        }
        List<RemotePath> published =
                transaction.state().isFinished() ? List.of() : inspector.published(transaction.id());
        if (!published.isEmpty()) {
            output.line("").line("Already visible on the remote:");
        }
        published.forEach(output.results("published", path -> path, path -> "  " + path));

        List<String> remarks = inspector.remarks(transaction.id());
        if (!remarks.isEmpty()) {
            output.line("").line("Notes:");
            remarks.forEach(remark -> output.line("  " + remark));
        }
        CustodyNotes.addTo(output, transaction.id(), inspector);
        output.line("").line("Timeline:");
        inspector
                .timeline(transaction.id())
                .forEach(output.results("timeline", TxShowCommand::json, TxShowCommand::line));

        BlockedReport blocked = BlockedReport.of(transaction, inspector);
        blocked.addTo(output);
        if (transaction.problem() != null) {
            output.line("");
            blocked.explain(output::line);
        }
    }

    private static TransactionId open(CommandContext context) {
        return context.workspace()
                .findOpen(context.transactionName())
                .orElseThrow(() -> ProblemCode.WRONG_STATE.exception(
                        "No transaction is open. Give an id from 'satchel tx list'."));
    }

    private static Object json(Inspector.Moment moment) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("time", moment.time());
        json.put("state", moment.state());
        json.put("cause", moment.cause());
        json.put("problem", JsonShapes.problem(moment.problem()));
        return json;
    }

    private static String line(Inspector.Moment moment) {
        Problem problem = moment.problem();
        return "  %s  %-11s  %s%s"
                .formatted(
                        AmountText.second(moment.time()),
                        moment.state().text(),
                        moment.cause(),
                        problem == null ? "" : ": " + TextLines.problem(problem));
    }
}
