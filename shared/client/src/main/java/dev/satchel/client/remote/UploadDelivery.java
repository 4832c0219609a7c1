package dev.satchel.client.remote;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.protocol.Change;
import dev.satchel.scope.TransactionId;
import java.util.List;

/**
 * One attempt at one upload.
 *
 * @param changes folded, in the order of {@link Change}'s two phases: deletes deepest first, then the rest by path
 * @param edition grows each time the changes are edited, as by a decision; content may then be at another path
 */
public record UploadDelivery(
        TransactionId id,
        String message,
        List<Change<UploadContent>> changes,
        int edition,
        TransferNotes notes,
        TransferMeter meter,
        Cancellation cancellation) {}
