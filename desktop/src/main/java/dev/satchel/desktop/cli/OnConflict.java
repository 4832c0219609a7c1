package dev.satchel.desktop.cli;

import dev.satchel.client.Decision;
import dev.satchel.client.Outbox;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import java.util.Arrays;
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

    static OnConflict parse(String text) {
        return Arrays.stream(values())
                .filter(value -> Lines.word(value).equals(text))
                .findFirst()
                .orElseThrow(() -> ProblemCode.INVALID_REQUEST.exception(
                        "'%.80s' is not a way to settle a conflict. Give ask, replace, keep-both or skip.", text));
    }

    void applyTo(TransactionId id, Outbox outbox) {
        if (decision != null) {
            outbox.onConflict(id, decision);
        }
    }
}
