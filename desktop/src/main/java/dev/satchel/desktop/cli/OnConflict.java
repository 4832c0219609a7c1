package dev.satchel.desktop.cli;

import dev.satchel.client.Decision;
import dev.satchel.client.Outbox;
import dev.satchel.scope.TransactionId;
import org.jspecify.annotations.Nullable;

/** The values of {@code --on-conflict}. */
enum OnConflict {
    ASK(null),
    REPLACE(Decision.REPLACE),
    KEEP_BOTH(Decision.KEEP_BOTH),
    SKIP(Decision.SKIP);

    private final @Nullable Decision decision;

    OnConflict(@Nullable Decision decision) {
        this.decision = decision;
    }

    void applyTo(TransactionId id, Outbox outbox) {
        if (decision != null) {
            outbox.onConflict(id, decision);
        }
    }
}
