package dev.satchel.desktop.cli;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import java.util.ArrayList;
import java.util.List;

/** Says how a delivery ended and what to do next, and gives the exit code for it. */
final class Outcomes {
    private final Context context;
    private final Output output;

    Outcomes(Context context) {
        this.context = context;
        this.output = context.output();
    }

    Exit tell(TransactionInfo transaction) {
        String id = Lines.id(transaction.id());
        Problem problem = transaction.problem();
        String why = problem == null ? "" : Lines.problem(problem) + " ";
        return switch (transaction.state()) {
            case COMMITTED -> delivered(transaction);
            case ROLLED_BACK -> say(Exit.FAILED, problem == null ? id + " was rolled back." : why.strip());
            case PAUSED -> say(Exit.BLOCKED, id + " is paused. 'satchel tx resume " + id + "' goes on with it.");
            case BLOCKED -> blocked(transaction);
            case OPEN, QUEUED, SENDING, COMMITTING ->
                say(
                        waitsForUser(transaction) ? Exit.BLOCKED : Exit.QUEUED,
                        why + "The transaction " + id + " is safe in the journal, and 'satchel sync' goes on with it.");
        };
    }

    private Exit delivered(TransactionInfo transaction) {
        Receipt receipt = transaction.receipt();
        Revision revision = receipt == null ? null : receipt.revision();
        boolean upload = transaction.kind() == TransactionInfo.Kind.UPLOAD;
        String where = revision == null ? "" : (upload ? " as revision " : " from revision ") + revision;
        if (transaction.kind() == TransactionInfo.Kind.WEB_DOWNLOAD
                && receipt != null
                && !receipt.message().isEmpty()) {
            where = " as " + receipt.message();
        }
        output.line((upload ? "Committed " : "Downloaded ") + Lines.contents(transaction) + (where.isEmpty() ? "" : ",")
                + where + ".");
        return Exit.DONE;
    }

    private Exit blocked(TransactionInfo transaction) {
        List<String> lines = new ArrayList<>();
        Obstacles.of(transaction, context.satchel().inspector())
                .explain(line -> lines.add(lines.isEmpty() ? "satchel: " + line : line));
        lines.forEach(output::note);
        return Exit.BLOCKED;
    }

    /** Whether it is queued behind one that will not move by itself. */
    private boolean waitsForUser(TransactionInfo waiting) {
        Problem problem = waiting.problem();
        return problem != null
                && problem.code() == ProblemCode.DEPENDENCY_WAITING
                && context.satchel().inspector().unfinished().stream()
                        .filter(other -> other.remote().equals(waiting.remote()))
                        .anyMatch(other ->
                                other.state() == TransactionState.BLOCKED || other.state() == TransactionState.PAUSED);
    }

    private Exit say(Exit exit, String message) {
        output.note("satchel: " + message);
        return exit;
    }
}
