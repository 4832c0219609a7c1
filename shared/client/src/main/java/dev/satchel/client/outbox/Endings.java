package dev.satchel.client.outbox;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.copy.CopyRelease;
import dev.satchel.client.journal.Blocks;
import dev.satchel.client.journal.Gestures;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.Requests;
import dev.satchel.client.journal.Section;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;

/** Ends transactions, and clears away what they no longer need. */
@Singleton
public final class Endings {
    private final Journal journal;
    private final TransactionTable transactions;
    private final Blocks blocks;
    private final Gestures gestures;
    private final Requests requests;
    private final StateMachine states;
    private final Dependencies dependencies;
    private final CopyRelease copies;

    @Inject
    Endings(
            Journal journal,
            TransactionTable transactions,
            Blocks blocks,
            Gestures gestures,
            Requests requests,
            StateMachine states,
            Dependencies dependencies,
            CopyRelease copies) {
        this.journal = journal;
        this.transactions = transactions;
        this.blocks = blocks;
        this.gestures = gestures;
        this.requests = requests;
        this.states = states;
        this.dependencies = dependencies;
        this.copies = copies;
    }

    void committed(OpenAttempt attempt, Receipt receipt) {
        TransactionId id = attempt.id();
        journal.write(() -> {
            attempt.settle();
            transactions.setReceipt(id, receipt);
            attempt.notes().removeAll("");
            end(
                    id,
                    TransactionState.COMMITTED,
                    receipt.revision() == null ? "delivered" : "delivered as revision " + receipt.revision());
        });
    }

    /** Its notes stay until the remote has been tidied. */
    public void rolledBack(TransactionId id) {
        rolledBack(List.of(id), "discarded");
    }

    public void rolledBack(List<TransactionId> ids, String cause) {
        journal.write(() -> {
            for (TransactionId id : ids) {
                transactions.stopSuperseding(id);
                requests.affected(id);
                gestures.dropAll(id);
                transactions.setPrivateCopy(id, TransactionInfo.PrivateCopy.NONE);
                end(id, TransactionState.ROLLED_BACK, cause);
            }
            transactions.inState(TransactionState.QUEUED).forEach(later -> dependencies.blockIfDropped(later.id()));
        });
    }

    private void end(TransactionId id, TransactionState state, String cause) {
        Stream.of(Section.UNCHANGED, Section.SHOWN, Section.SWAPPED, Section.PASSED_OVER)
                .forEach(section -> blocks.clear(id, section));
        journal.afterWrite(() -> copies.release(id));
        states.move(id, state, cause);
    }
}
