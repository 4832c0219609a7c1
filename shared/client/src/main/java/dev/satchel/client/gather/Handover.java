package dev.satchel.client.gather;

import dev.satchel.client.Event;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SourceFile;
import dev.satchel.client.Step;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.event.Events;
import dev.satchel.client.fold.PendingVersion;
import dev.satchel.client.fold.Plans;
import dev.satchel.client.journal.Blocks;
import dev.satchel.client.journal.Gestures;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.Requests;
import dev.satchel.client.journal.Section;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.outbox.StateMachine;
import dev.satchel.client.source.Sources;
import dev.satchel.client.upload.UploadPlans;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Batch;
import dev.satchel.scope.Outcome;
import dev.satchel.scope.Sink;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Commits an open transaction on this computer: fixes its changes and sources, and puts it in the outbox. */
@Singleton
final class Handover implements Sink<Step, Receipt> {
    private final Journal journal;
    private final TransactionTable transactions;
    private final Gestures gestures;
    private final Blocks blocks;
    private final Requests requests;
    private final UploadPlans plans;
    private final StateMachine states;
    private final Drafts drafts;
    private final Map<TransactionId, Outcome<Receipt>> outcomes = new ConcurrentHashMap<>();

    @Inject
    Handover(
            Journal journal,
            TransactionTable transactions,
            Gestures gestures,
            Blocks blocks,
            Requests requests,
            UploadPlans plans,
            StateMachine states,
            Drafts drafts,
            Events events) {
        this.journal = journal;
        this.transactions = transactions;
        this.gestures = gestures;
        this.blocks = blocks;
        this.requests = requests;
        this.plans = plans;
        this.states = states;
        this.drafts = drafts;
        events.subscribe(event -> {
            if (event instanceof Event.Changed changed) {
                tell(changed.transaction());
            }
        });
    }

    @Override
    public void accept(Batch<Step> batch, Outcome<Receipt> outcome) {
        TransactionId id = batch.id();
        List<GatheredChange> plan = drafts.ofOpen(id).changes();
        if (plan.isEmpty()) {
            throw ProblemCode.INVALID_REQUEST.exception("There is nothing to commit. Add something first.");
        }
        // The plan is all that is needed from here, and a long one should not share the heap with its draft.
        drafts.forget(id);
        plan.replaceAll(Handover::asItIsNow);
        journal.write(() -> {
            blocks.replace(
                    id,
                    Section.DEPENDENCIES,
                    dependencies(transactions.get(id).info().remote(), plan));
            plans.replace(id, plan);
            gestures.dropAll(id);
            requests.affected(id);

            states.move(id, TransactionState.QUEUED, "committed on this computer");
            outcomes.put(id, outcome);
        });
    }

    private List<TransactionId> dependencies(RemoteAddress remote, List<GatheredChange> plan) {
        Stream<TransactionId> overlapping = transactions.queuedUploads(remote).stream()
                .map(TransactionRow::id)
                .filter(earlier -> Plans.buildsOn(plan, plans.of(earlier)));
        Stream<TransactionId> named = plan.stream()
                .flatMap(gathered -> PendingVersion.in(gathered.change().expected()).stream())
                .map(PendingVersion::transaction);
        return Stream.concat(overlapping, named).distinct().toList();
    }

    private static GatheredChange asItIsNow(GatheredChange gathered) {
        if (!(gathered.change() instanceof Change.Write<LocalContent> write)) {
            return gathered;
        }
        LocalContent now = new LocalContent(write.content().files().stream()
                .map(file -> lookAgain(file, write.path()))
                .toList());
        if (now.size() > Limits.FILE_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "'%s' would be past the limit of 5 TiB for one file. Split it.", write.path());
        }
        return now.equals(write.content())
                ? gathered
                : new GatheredChange(write.mapContent(before -> now), gathered.component());
    }

    private static SourceFile lookAgain(SourceFile file, RemotePath path) {
        return Sources.find(file.path())
                .orElseThrow(() -> ProblemCode.SOURCE_MISSING.exception(
                        "Nothing was committed, as %s is gone. Put it back, or take '%s' out of the transaction.",
                        file.path(), path));
    }

    private void tell(TransactionInfo info) {
        Outcome<Receipt> outcome = info.state().isFinished() ? outcomes.remove(info.id()) : outcomes.get(info.id());
        if (outcome == null) {
            return;
        }
        if (info.receipt() != null) {
            outcome.committed(info.receipt());
        } else if (info.state() == TransactionState.ROLLED_BACK) {
            outcome.rolledBack(ProblemCode.CANCELLED.exception("The transaction was rolled back."));
        } else if (info.state() == TransactionState.COMMITTING && info.problem() != null) {
            outcome.inDoubt();
        }
    }
}
