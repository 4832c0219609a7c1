package dev.satchel.desktop.cli;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "rollback",
        description = "Discards a transaction. Files that only its private copy holds are saved, and it says where.")
final class RollbackCommand implements Action {
    @Parameters(
            paramLabel = "ID",
            arity = "0..1",
            description = "The start of an id from 'satchel status'; the open transaction if not given.")
    @Nullable
    String id;

    @Override
    public Exit run(Context context) {
        Satchel satchel = context.satchel();
        TransactionInfo ended = satchel.inspector()
                .get(context.once(
                        () -> satchel.outbox().rollBack(chosen(context)).id()));
        if (ended.state() == TransactionState.COMMITTED) {
            throw ProblemCode.WRONG_STATE.exception(
                    "It is too late: the remote has committed %s. Undo it with 'satchel revert'.",
                    Lines.id(ended.id()));
        }
        if (id != null) {
            satchel.outbox().tidy(context.cancellation());
        }
        context.output().result("transaction", Json.transaction(ended)).line("Discarded " + Lines.id(ended.id()) + ".");
        CustodyNotes.addTo(context.output(), ended.id(), satchel.inspector());
        CustodyNotes.remarks(ended.id(), context);
        return Exit.DONE;
    }

    private TransactionId chosen(Context context) {
        if (id != null) {
            return context.transaction(id).id();
        }
        return context.workspace()
                .findOpen(context.transactionName())
                .orElseThrow(() -> ProblemCode.WRONG_STATE.exception(
                        "No transaction is open. To discard one that is queued, give its id from 'satchel status'."));
    }
}
