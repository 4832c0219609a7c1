package dev.satchel.client.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.copy.PrivateCopies;
import dev.satchel.client.copy.PrivateCopy;
import dev.satchel.client.copy.SourceContent;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.journal.Blocks;
import dev.satchel.client.journal.Section;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Puts a plan into the form that a remote takes. */
@Singleton
final class Deliveries {
    private final TransactionTable transactions;
    private final Blocks blocks;
    private final UploadPlans plans;
    private final PrivateCopies copies;

    @Inject
    Deliveries(TransactionTable transactions, Blocks blocks, UploadPlans plans, PrivateCopies copies) {
        this.transactions = transactions;
        this.blocks = blocks;
        this.plans = plans;
        this.copies = copies;
    }

    Delivery of(Attempt attempt) {
        TransactionRow row = transactions.get(attempt.transaction().id());
        PrivateCopy copy = copies.of(row.id());
        List<Change<Content>> changes = toSend(row.id())
                .map(change -> change.<Content>mapContent(content -> new SourceContent(content, copy)))
                .toList();
        return new Delivery(
                row.deliveryId(),
                row.info().message(),
                changes,
                row.edition(),
                attempt.notes(),
                attempt.meter(),
                attempt.cancellation());
    }

    /** The plan without the puts that the remote holds already. */
    Stream<Change<LocalContent>> toSend(TransactionId id) {
        Set<RemotePath> unchanged = new HashSet<>();
        blocks.forEach(id, Section.UNCHANGED, entry -> unchanged.add(entry.path()));
        return plans.of(id).stream().map(GatheredChange::change).filter(change -> !unchanged.contains(change.path()));
    }
}
