package dev.satchel.client.deliver.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.deliver.TransferAttempt;
import dev.satchel.client.deliver.copy.PrivateCopies;
import dev.satchel.client.deliver.copy.PrivateCopy;
import dev.satchel.client.deliver.copy.SourceContent;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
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
record DeliveryBuilder(TransactionTable transactions, BlockTable blocks, UploadPlans plans, PrivateCopies copies) {

    @Inject
    DeliveryBuilder {}

    UploadDelivery of(TransferAttempt attempt) {
        TransactionRow row = transactions.get(attempt.transaction().id());
        PrivateCopy copy = copies.of(row.id());
        List<Change<UploadContent>> changes = toSend(row.id())
                .map(change -> change.<UploadContent>mapContent(content -> new SourceContent(content, copy)))
                .toList();
        return new UploadDelivery(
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
        blocks.forEach(id, BlockSection.UNCHANGED, entry -> unchanged.add(entry.path()));
        return plans.of(id).stream().map(GatheredChange::change).filter(change -> !unchanged.contains(change.path()));
    }
}
