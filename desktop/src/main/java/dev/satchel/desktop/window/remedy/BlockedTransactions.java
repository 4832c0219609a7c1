package dev.satchel.desktop.window.remedy;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;

/** The user's answer to one problem must not resume a transaction that is now blocked by another. */
final class BlockedTransactions {
    private BlockedTransactions() {}

    /** Does I/O. */
    static boolean isStillBlockedAs(Satchel satchel, TransactionInfo shown) {
        TransactionInfo now = satchel.inspector().get(shown.id());
        return now.state() == TransactionState.BLOCKED
                && now.remote().equals(shown.remote())
                && BlockedRemedy.of(now) == BlockedRemedy.of(shown);
    }

    static void resumeIfStillBlockedAs(Satchel satchel, TransactionInfo shown) {
        if (isStillBlockedAs(satchel, shown)) {
            satchel.outbox().resume(shown.id());
        }
    }
}
