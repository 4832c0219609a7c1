package dev.satchel.desktop.cli.transfer;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Decision;
import dev.satchel.client.Outbox;
import dev.satchel.scope.TransactionId;
import org.jspecify.annotations.Nullable;

/** The values of {@code --on-conflict}. */
public enum OnConflict {
    ASK(null),
    REPLACE(Decision.REPLACE),
    KEEP_BOTH(Decision.KEEP_BOTH),
    SKIP(Decision.SKIP);

    private final @Nullable Decision decision;

    OnConflict(@Nullable Decision decision) {
        this.decision = decision;
    }

    /** {@code ask} is applied too, so that nothing is left of an earlier command's choice. */
    public void applyTo(TransactionId id, Outbox outbox) {
        outbox.onConflict(id, decision);
    }

    public AddOptions.OnDisplace onDisplace() {
        return decision == null
                ? AddOptions.OnDisplace.ASK
                : AddOptions.NONE.withOnDisplace(decision).onDisplace();
    }
}
