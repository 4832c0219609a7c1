package dev.satchel.client.journal;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import dev.satchel.client.LocalContent;
import dev.satchel.client.Step;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.sql.Sql;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The steps of open transactions, in blocks, each under the gesture (a savepoint) that recorded it. */
@Singleton
public record GestureTable(Journal journal) {
    private static final long NO_GESTURE = 0;

    /** Steps that one component recorded together. Blocks are numbered in the order of recording. */
    public record Block(long number, String component, List<Step> steps) {}

    /** How many steps there are, and the size of the content that they bring, before folding. */
    public record StepTotals(int steps, long bytes) {}

    private record Gesture(long number, String name) {}

    @Inject
    public GestureTable {}

    public long begin(TransactionId id, String name) {
        return journal.call(sql -> {
            long number = sql.number("SELECT MAX(number) FROM gesture WHERE txn = ?", id.text()) + 1;
            sql.update(
                    "INSERT INTO gesture VALUES (?, ?, ?, 'working', 0)",
                    id.text(),
                    number,
                    Ascii.truncate(name, 1000, "..."));
            return number;
        });
    }

    /** Refuses more steps than a transaction may have changes, so that too many are never folded in memory. */
    public void append(TransactionId id, long gesture, String component, List<Step> steps) {
        journal.change(sql -> {
            requireRoom(id, steps.size());
            insert(
                    sql,
                    id,
                    gesture,
                    sql.number("SELECT MAX(number) FROM step_block WHERE txn = ?", id.text()),
                    component,
                    steps);
        });
    }

    /**
     * Replaces all steps, leaving nothing to undo or redo. The blocks' numbers are ignored. The caller's own gesture
     * must be the only one in progress.
     */
    public void replaceAll(TransactionId id, List<Block> blocks) {
        journal.change(sql -> {
            if (inStatus(id, "working").size() > 1) {
                throw ProblemCode.WRONG_STATE.exception(
                        "Something is being added to the open transaction. Try again when that has finished.");
            }
            sql.update("DELETE FROM step_block WHERE txn = ?", id.text());
            sql.update("DELETE FROM gesture WHERE txn = ? AND status <> 'working'", id.text());
            requireRoom(
                    id, blocks.stream().mapToInt(block -> block.steps().size()).sum());
            long number = 0;
            for (Block block : blocks) {
                number = insert(sql, id, NO_GESTURE, number, block.component(), block.steps());
            }
        });
    }

    private void requireRoom(TransactionId id, int more) {
        if (totals(id).steps + more > Limits.CHANGES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "A transaction is limited to %,d changes. Commit what is gathered, and send the rest in parts.",
                    Limits.CHANGES);
        }
    }

    /** Returns the number of the last block. */
    private static long insert(
            Sql sql, TransactionId id, long gesture, long after, String component, List<Step> steps) {
        long number = after;
        for (List<Step> block : Lists.partition(steps, BlockSection.BLOCK_ITEMS)) {
            byte[] data = new BlockWriter()
                    .text(component)
                    .list(block, ChangeFormat::writeStep)
                    .toBytes();
            sql.update(
                    "INSERT INTO step_block VALUES (?, ?, ?, FALSE, ?, ?, ?)",
                    id.text(),
                    ++number,
                    gesture,
                    block.size(),
                    block.stream().mapToLong(GestureTable::bytesOf).sum(),
                    data);
        }
        return number;
    }

    public StepTotals totals(TransactionId id) {
        return journal.call(sql -> sql.first(
                        "SELECT SUM(steps), SUM(bytes) FROM step_block WHERE txn = ? AND undone = FALSE",
                        row -> new StepTotals(row.getInt(1), row.getLong(2)),
                        id.text())
                .orElseThrow());
    }

    /** The blocks after block {@code number} that have not been undone, read one at a time. */
    public Stream<Block> blocksAfter(TransactionId id, long number) {
        return Stream.iterate(
                        blockAfter(id, number),
                        Optional::isPresent,
                        block -> blockAfter(id, block.orElseThrow().number))
                .map(Optional::orElseThrow);
    }

    private Optional<Block> blockAfter(TransactionId id, long number) {
        return journal.call(sql -> {
            long next = sql.number(
                    "SELECT MIN(number) FROM step_block WHERE txn = ? AND number > ? AND undone = FALSE",
                    id.text(),
                    number);
            return sql.first(
                            "SELECT data FROM step_block WHERE txn = ? AND number = ?",
                            row -> new BlockReader(row.getBytes(1)),
                            id.text(),
                            next)
                    .map(in -> new Block(next, in.text().intern(), in.list(ChangeFormat::readStep)));
        });
    }

    public void merge(TransactionId id, long gesture, long into) {
        journal.change(sql -> {
            sql.update("UPDATE step_block SET gesture = ? WHERE txn = ? AND gesture = ?", into, id.text(), gesture);
            drop(id, gesture);
        });
    }

    /** Makes it the last gesture that undo takes back, unless it recorded nothing. */
    public void keep(TransactionId id, long gesture) {
        journal.change(sql -> {
            if (sql.number("SELECT COUNT(*) FROM step_block WHERE txn = ? AND gesture = ?", id.text(), gesture) == 0) {
                drop(id, gesture);
                return;
            }
            inStatus(id, "undone").forEach(undone -> drop(id, undone.number));
            long turn = sql.number("SELECT MAX(turn) FROM gesture WHERE txn = ?", id.text()) + 1;
            sql.update(
                    "UPDATE gesture SET status = 'kept', turn = ? WHERE txn = ? AND number = ?",
                    turn,
                    id.text(),
                    gesture);
        });
    }

    public void drop(TransactionId id, long gesture) {
        journal.change(sql -> {
            sql.update("DELETE FROM step_block WHERE txn = ? AND gesture = ?", id.text(), gesture);
            sql.update("DELETE FROM gesture WHERE txn = ? AND number = ?", id.text(), gesture);
        });
    }

    /** Drops the gestures that a stopped process left unfinished. */
    public void dropWorking(TransactionId id) {
        journal.write(() -> inStatus(id, "working").forEach(working -> drop(id, working.number)));
    }

    public void dropAll(TransactionId id) {
        journal.change(sql -> {
            sql.update("DELETE FROM step_block WHERE txn = ?", id.text());
            sql.update("DELETE FROM gesture WHERE txn = ?", id.text());
        });
    }

    public Optional<String> nameOfUndo(TransactionId id) {
        return toUndo(id).map(Gesture::name);
    }

    public Optional<String> nameOfRedo(TransactionId id) {
        return toRedo(id).map(Gesture::name);
    }

    public Optional<String> undo(TransactionId id) {
        return journal.call(sql -> toUndo(id).map(gesture -> setUndone(sql, id, gesture, true)));
    }

    public Optional<String> redo(TransactionId id) {
        return journal.call(sql -> toRedo(id).map(gesture -> setUndone(sql, id, gesture, false)));
    }

    private Optional<Gesture> toUndo(TransactionId id) {
        return Lists.reverse(inStatus(id, "kept")).stream().findFirst();
    }

    private Optional<Gesture> toRedo(TransactionId id) {
        return inStatus(id, "undone").stream().findFirst();
    }

    private static String setUndone(Sql sql, TransactionId id, Gesture gesture, boolean undone) {
        sql.update(
                "UPDATE gesture SET status = ? WHERE txn = ? AND number = ?",
                undone ? "undone" : "kept",
                id.text(),
                gesture.number);
        sql.update("UPDATE step_block SET undone = ? WHERE txn = ? AND gesture = ?", undone, id.text(), gesture.number);
        return gesture.name;
    }

    private List<Gesture> inStatus(TransactionId id, String status) {
        return journal.call(sql -> sql.list(
                "SELECT number, name FROM gesture WHERE txn = ? AND status = ? ORDER BY turn",
                row -> new Gesture(row.getLong(1), row.getString(2)),
                id.text(),
                status));
    }

    private static long bytesOf(Step step) {
        LocalContent content = step instanceof Step.Apply apply ? apply.change().content() : null;
        return content == null ? 0 : content.size();
    }
}
