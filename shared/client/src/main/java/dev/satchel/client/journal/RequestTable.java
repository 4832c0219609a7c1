package dev.satchel.client.journal;

import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which requests have had their effect. A command that is repeated after the journal's owner has died then
 * does not run twice.
 */
@Singleton
public final class RequestTable {
    @SuppressWarnings("ThreadLocalUsage") // One thread may use two homes.
    private final ThreadLocal<@Nullable String> current = new ThreadLocal<>();

    private final Journal journal;
    private final Clock clock;

    @Inject
    RequestTable(Journal journal, Clock clock) {
        this.journal = journal;
        this.clock = clock;
    }

    public TransactionId once(String request, Supplier<TransactionId> effect) {
        Optional<TransactionId> earlier = journal.call(sql ->
                sql.first("SELECT txn FROM request WHERE id = ?", row -> new TransactionId(row.getString(1)), request));
        if (earlier.isPresent()) {
            return earlier.get();
        }
        current.set(request);
        try {
            return effect.get();
        } finally {
            current.remove();
        }
    }

    /** To be called inside the write that is the effect. */
    public void affected(TransactionId id) {
        String request = current.get();
        if (request != null) {
            journal.change(
                    sql -> sql.update("INSERT INTO request VALUES (?, ?, ?)", request, id.text(), clock.millis()));
            current.remove();
        }
    }
}
