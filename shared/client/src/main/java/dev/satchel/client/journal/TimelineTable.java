package dev.satchel.client.journal;

import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Problem;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each transaction's changes of state, with time and cause. */
@Singleton
public record TimelineTable(Journal journal, Clock clock) {
    // Retries on a bad link add entries without end. Support needs only the first and the latest.
    private static final int FIRST_KEPT = 50;
    private static final int LAST_KEPT = 450;

    @Inject
    public TimelineTable {}

    public void add(TransactionId id, TransactionState state, String cause, @Nullable Problem problem) {
        journal.change(sql -> {
            long number = sql.number("SELECT MAX(number) FROM moment WHERE txn = ?", id.text()) + 1;
            sql.update(
                    "INSERT INTO moment VALUES (?, ?, ?, ?, ?, ?)",
                    id.text(),
                    number,
                    clock.millis(),
                    state.text(),
                    cause,
                    RemoteFormat.toColumn(problem, RemoteFormat::writeProblem));
            if (number > FIRST_KEPT + LAST_KEPT) {
                sql.update("DELETE FROM moment WHERE txn = ? AND number = ?", id.text(), number - LAST_KEPT);
            }
        });
    }

    public List<Inspector.Moment> of(TransactionId id) {
        return journal.call(sql -> sql.list(
                "SELECT happened, state, cause, problem FROM moment WHERE txn = ? ORDER BY number",
                row -> new Inspector.Moment(
                        Instant.ofEpochMilli(row.getLong(1)),
                        TransactionState.fromText(row.getString(2)),
                        row.getString(3),
                        RemoteFormat.fromColumn(row.getBytes(4), RemoteFormat::readProblem)),
                id.text()));
    }
}
