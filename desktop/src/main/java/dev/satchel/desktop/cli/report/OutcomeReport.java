package dev.satchel.desktop.cli.report;

import dev.satchel.client.Guarantee;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import java.util.ArrayList;
import java.util.List;

/** Says how a delivery ended and what to do next, and gives the exit code for it. */
public final class OutcomeReport {
    private static final int RECENT = 100;

    private final CommandContext context;
    private final CommandOutput output;

    public OutcomeReport(CommandContext context) {
        this.context = context;
        this.output = context.output();
    }

    public ExitCode tell(TransactionInfo transaction) {
        String id = TextLines.id(transaction.id());
        Problem problem = transaction.problem();
        String why = problem == null ? "" : TextLines.problem(problem) + " ";
        return switch (transaction.state()) {
            case COMMITTED -> delivered(transaction);
            case ROLLED_BACK -> say(ExitCode.FAILED, problem == null ? id + " was rolled back." : why.strip());
            case PAUSED -> say(ExitCode.BLOCKED, id + " is paused. 'satchel tx resume " + id + "' goes on with it.");
            case BLOCKED -> blocked(transaction);
            case OPEN, QUEUED, SENDING, COMMITTING ->
                say(
                        waitsForUser(transaction) ? ExitCode.BLOCKED : ExitCode.QUEUED,
                        why + "The transaction " + id + " is safe in the journal, and 'satchel sync' goes on with it.");
        };
    }

    private ExitCode delivered(TransactionInfo transaction) {
        Receipt receipt = transaction.receipt();
        Revision revision = receipt == null ? null : receipt.revision();
        boolean upload = transaction.kind() == TransactionInfo.Kind.UPLOAD;
        String where = revision == null ? "" : (upload ? " as revision " : " from revision ") + revision;
        if (transaction.kind() == TransactionInfo.Kind.WEB_DOWNLOAD
                && receipt != null
                && !receipt.message().isEmpty()) {
            where = " as " + receipt.message();
        }
        output.line((upload ? "Delivered " : "Downloaded ") + TextLines.contents(transaction)
                + (where.isEmpty() ? "" : ",") + where + ".");
        CustodyNotes.remarks(transaction.id(), context);
        CustodyNotes.onDownload(transaction, output);
        if (upload && revision == null && isFirstToItsRemote(transaction)) {
            tellCaveats(transaction.remote());
        }
        return ExitCode.DONE;
    }

    private boolean isFirstToItsRemote(TransactionInfo upload) {
        return context.inspector().all(RECENT).stream()
                .noneMatch(other -> other.remote().equals(upload.remote())
                        && other.kind() == upload.kind()
                        && other.state() == TransactionState.COMMITTED
                        && !other.id().equals(upload.id()));
    }

    private void tellCaveats(RemoteAddress remote) {
        Workspace workspace = context.satchel().workspace(remote);
        try {
            if (workspace.guarantee() == Guarantee.STAGED) {
                workspace
                        .browser()
                        .check(context.cancellation())
                        .caveats()
                        .forEach(caveat -> output.note("Note: " + caveat));
            }
        } catch (SatchelException goneMeanwhile) {
            // The delivery stands, and 'satchel doctor' tells the same.
        }
    }

    private ExitCode blocked(TransactionInfo transaction) {
        List<String> lines = new ArrayList<>();
        BlockedReport.of(transaction, context.inspector())
                .explain(line -> lines.add(lines.isEmpty() ? "satchel: " + line : line));
        int published = context.inspector().published(transaction.id()).size();
        if (published > 0) {
            lines.add(
                    "It stopped while publishing: %,d of its paths are visible already. 'satchel tx show %s' lists them."
                            .formatted(published, TextLines.id(transaction.id())));
        }
        lines.forEach(output::note);
        return ExitCode.BLOCKED;
    }

    /** Whether it is queued behind one that will not move by itself. */
    private boolean waitsForUser(TransactionInfo queued) {
        Problem problem = queued.problem();
        return problem != null
                && problem.code() == ProblemCode.DEPENDENCY_WAITING
                && context.inspector().unfinished().stream()
                        .filter(other -> other.remote().equals(queued.remote()))
                        .anyMatch(other ->
                                other.state() == TransactionState.BLOCKED || other.state() == TransactionState.PAUSED);
    }

    private ExitCode say(ExitCode exit, String message) {
        output.note("satchel: " + message);
        return exit;
    }
}
