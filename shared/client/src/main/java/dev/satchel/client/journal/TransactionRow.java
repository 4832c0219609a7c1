package dev.satchel.client.journal;

import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.scope.TransactionId;
import org.jspecify.annotations.Nullable;

/**
 * A transaction with what only the outbox needs to know of it.
 *
 * @param detached whether it stays open across restarts
 * @param edition how often its changes have been edited since the commit
 * @param deliveryId what its remote knows it by
 */
public record TransactionRow(
        TransactionInfo info,
        boolean detached,
        RemoteExposure exposure,
        int edition,
        @Nullable Decision onConflict,
        TransactionId deliveryId,
        CustodyState custody) {
    public TransactionId id() {
        return info.id();
    }

    public TransactionState state() {
        return info.state();
    }

    /** With counts that are newer than the stored ones. */
    public TransactionInfo infoWith(int changes, long bytes, long bytesSent, TransactionInfo.PrivateCopy privateCopy) {
        return new TransactionInfo(
                info.id(),
                info.kind(),
                info.remote(),
                info.name(),
                info.state(),
                info.message(),
                info.created(),
                info.updated(),
                changes,
                bytes,
                bytesSent,
                info.problem(),
                info.receipt(),
                privateCopy);
    }
}
