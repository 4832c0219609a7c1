package dev.satchel.server.catalog;

import dev.satchel.storage.sql.Sql;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The state of this database's step check, sweep and scrub. It is not part of the history, so a snapshot leaves it out. */
public final class UpkeepProgressTable {
    private final Sql sql;

    /**
     * The step that the catalog last wrote, or was about to write, to its store. {@code StepGuard} explains steps.
     *
     * @param number 0 if it never has
     * @param head the newest revision at that time
     * @param uncheckedBefore unnamed packs from before this time may belong to a newer catalog that left no step in the
     *     store
     */
    public record Step(long number, String token, long head, Instant uncheckedBefore) {}

    /**
     * Where the scrub is.
     *
     * @param after the id of the last pack that this round has read
     */
    public record Scrub(
            Instant began, Instant done, @Nullable Long after) {
        public boolean isUnderWay() {
            return began.isAfter(done);
        }
    }

    UpkeepProgressTable(Sql sql) {
        this.sql = sql;
    }

    /** Whether a server has ever run on this database. */
    public boolean hasServed() {
        return sql.first("SELECT served FROM upkeep_progress", row -> row.getBoolean(1))
                .orElseThrow();
    }

    public void noteServed() {
        sql.update("UPDATE upkeep_progress SET served = TRUE");
    }

    /** When a sweep last came to its end. */
    public Instant sweepDone() {
        return Instant.ofEpochMilli(sql.number("SELECT sweep_done FROM upkeep_progress"));
    }

    public void finishSweep(Instant now) {
        sql.update("UPDATE upkeep_progress SET sweep_done = ?", now.toEpochMilli());
    }

    public Step step() {
        return sql.first(
                        "SELECT step, step_token, step_head, unchecked_before FROM upkeep_progress",
                        row -> new Step(
                                row.getLong(1), row.getString(2), row.getLong(3), Instant.ofEpochMilli(row.getLong(4))))
                .orElseThrow();
    }

    /** False if another server has moved the step meanwhile. */
    public boolean replaceStep(Step old, Step next) {
        return sql.update(
                        "UPDATE upkeep_progress SET step = ?, step_token = ?, step_head = ?, unchecked_before = ? WHERE step = ?",
                        next.number,
                        next.token,
                        next.head,
                        next.uncheckedBefore.toEpochMilli(),
                        old.number)
                == 1;
    }

    public void noteUncheckedBefore(Instant time) {
        sql.update("UPDATE upkeep_progress SET unchecked_before = ?", time.toEpochMilli());
    }

    public Scrub scrub() {
        return sql.first(
                        "SELECT scrub_began, scrub_done, scrub_after FROM upkeep_progress",
                        row -> new Scrub(
                                Instant.ofEpochMilli(row.getLong(1)), Instant.ofEpochMilli(row.getLong(2)), (Long)
                                        row.getObject(3)))
                .orElseThrow();
    }

    /** False if another server has moved the scrub meanwhile. */
    public boolean replaceScrub(Scrub old, Scrub next) {
        sql.update("UPDATE upkeep_progress SET scrub_done = scrub_done");
        return scrub().equals(old)
                && sql.update(
                                "UPDATE upkeep_progress SET scrub_began = ?, scrub_done = ?, scrub_after = ?",
                                next.began.toEpochMilli(),
                                next.done.toEpochMilli(),
                                next.after)
                        == 1;
    }
}
