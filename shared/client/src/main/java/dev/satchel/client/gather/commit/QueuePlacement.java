package dev.satchel.client.gather.commit;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.upload.PendingVersion;
import dev.satchel.client.deliver.upload.PlannedChanges;
import dev.satchel.client.deliver.upload.UploadPlans;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.util.List;
import java.util.stream.Stream;

/** Works out which queued uploads a new one builds on. */
public record QueuePlacement(TransactionTable transactions, BlockTable blocks, UploadPlans plans) {
    @Inject
    public QueuePlacement {}

    /** To be called inside the write that queues it. */
    void place(TransactionId id, RemoteAddress remote, List<GatheredChange> plan) {
        List<TransactionId> overlapping = transactions.queuedUploads(remote).stream()
                .map(TransactionRow::id)
                .filter(earlier -> PlannedChanges.buildsOn(plan, plans.of(earlier)))
                .toList();
        Stream<TransactionId> named = plan.stream()
                .flatMap(gathered -> PendingVersion.in(gathered.change().expected()).stream())
                .map(PendingVersion::transaction)
                .distinct();
        // The oldest unfinished dependency comes first, so that what holds this one up is found without following the
        // whole chain.
        Stream<TransactionId> head = overlapping.stream()
                .limit(1)
                .flatMap(earlier -> blocks.read(earlier, BlockSection.DEPENDENCIES).stream())
                .filter(this::isUnfinished)
                .limit(1);
        blocks.replace(
                id,
                BlockSection.DEPENDENCIES,
                Stream.of(head, overlapping.stream(), named)
                        .flatMap(each -> each)
                        .distinct()
                        .toList());
        if (!overlapping.isEmpty()
                && PlannedChanges.supersedes(plan, plans.of(overlapping.get(overlapping.size() - 1)))) {
            transactions.supersede(overlapping.get(overlapping.size() - 1), id);
        }
    }

    /**
     * For an upload that has been given another remote. It keeps its turn and waits only for earlier turns, so no cycle
     * can form.
     */
    public void placeAgain(TransactionId id, RemoteAddress remote, List<GatheredChange> plan) {
        Stream<TransactionId> before = blocks.read(id, BlockSection.DEPENDENCIES).stream()
                .filter(earlier -> transactions
                        .find(earlier)
                        .filter(row -> row.state() != TransactionState.COMMITTED)
                        .isPresent());
        Stream<TransactionId> there = transactions.allQueuedUploads(remote).stream()
                .map(TransactionRow::id)
                .takeWhile(earlier -> !earlier.equals(id))
                .filter(earlier -> PlannedChanges.buildsOn(plan, plans.of(earlier)));
        blocks.replace(
                id,
                BlockSection.DEPENDENCIES,
                Stream.concat(before, there).distinct().toList());
    }

    private boolean isUnfinished(TransactionId id) {
        return transactions.find(id).filter(row -> !row.state().isFinished()).isPresent();
    }
}
