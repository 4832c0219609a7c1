package dev.satchel.client.gather;

import dev.satchel.client.Event;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Step;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.outbox.TransactionFinisher;
import dev.satchel.client.deliver.outbox.TransactionStateMachine;
import dev.satchel.client.gather.browse.DraftCache;
import dev.satchel.client.journal.CustodyState;
import dev.satchel.client.journal.GestureTable;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.JournalUpkeep;
import dev.satchel.client.journal.RequestTable;
import dev.satchel.client.journal.TimelineTable;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.scope.Recorded;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.TransactionStore;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Keeps one remote's open transactions in the journal. A savepoint is a gesture there. */
record JournalTransactionStore(RemoteAddress remote, Parts parts) implements TransactionStore<Step> {
    /** What the stores of all remotes share. */
    record Parts(
            Journal journal,
            TransactionTable transactions,
            GestureTable gestures,
            RequestTable requests,
            TimelineTable timeline,
            JournalUpkeep upkeep,
            TransactionStateMachine states,
            TransactionFinisher finisher,
            DraftCache drafts,
            ClientEvents events) {
        @Inject
        Parts {}
    }

    @Override
    public void create(TransactionId id, String description) {
        parts.states.open(id, TransactionInfo.Kind.UPLOAD, remote, description);
    }

    @Override
    public void detach(TransactionId id) {
        parts.transactions.setDetached(id);
        announce(id);
    }

    @Override
    public boolean isOpen(TransactionId id) {
        return parts.transactions
                .find(id)
                .filter(row -> row.state() == TransactionState.OPEN
                        && row.info().remote().equals(remote))
                .isPresent();
    }

    @Override
    public void describe(TransactionId id, String description) {
        parts.journal.write(() -> {
            if (isOpen(id) && !description.equals(description(id))) {
                parts.transactions.setMessage(id, description);
                announce(id);
            }
        });
    }

    @Override
    public String description(TransactionId id) {
        return parts.transactions.get(id).info().message();
    }

    @Override
    public long beginSavepoint(TransactionId id, String name) {
        return parts.gestures.begin(id, name);
    }

    @Override
    public void append(TransactionId id, long savepoint, String key, List<Step> steps) {
        parts.gestures.append(id, savepoint, key, steps);
    }

    @Override
    public void merge(TransactionId id, long savepoint, long into) {
        parts.gestures.merge(id, savepoint, into);
    }

    @Override
    public void keep(TransactionId id, long savepoint) {
        parts.journal.write(() -> {
            parts.gestures.keep(id, savepoint);
            parts.requests.affected(id);
            announce(id);
        });
    }

    @Override
    public void drop(TransactionId id, long savepoint) {
        parts.journal.writeBeforeAnyOther(() -> {
            parts.gestures.drop(id, savepoint);
            refold(id);
        });
    }

    @Override
    public Optional<String> undo(TransactionId id) {
        return turn(id, parts.gestures::undo);
    }

    @Override
    public Optional<String> redo(TransactionId id) {
        return turn(id, parts.gestures::redo);
    }

    @Override
    public Iterable<Recorded<Step>> changes(TransactionId id) {
        return () -> parts.gestures
                .blocksAfter(id, 0)
                .flatMap(block -> block.steps().stream().map(step -> new Recorded<>(block.component(), step)))
                .iterator();
    }

    /** A transaction that lived for a single scope leaves no history, unless it has copied files or was vetoed. */
    @Override
    public void discard(TransactionId id) {
        TransactionRow row = parts.transactions.get(id);
        boolean vetoed = parts.timeline.of(id).stream().anyMatch(moment -> moment.problem() != null);
        if (row.detached() || row.custody() != CustodyState.NONE || vetoed) {
            parts.finisher.rolledBack(id);
        } else {
            parts.upkeep.forget(id);
            parts.drafts.forget(id);
        }
    }

    private Optional<String> turn(TransactionId id, Function<TransactionId, Optional<String>> undoOrRedo) {
        List<String> name = new ArrayList<>();
        parts.journal.write(() -> {
            undoOrRedo.apply(id).ifPresent(name::add);
            parts.requests.affected(id);
        });
        refold(id);
        return name.stream().findFirst();
    }

    private void refold(TransactionId id) {
        parts.drafts.forget(id);
        announce(id);
    }

    private void announce(TransactionId id) {
        parts.journal.afterWrite(() -> parts.events.publish(new Event.Gathered(remote, id)));
    }
}
