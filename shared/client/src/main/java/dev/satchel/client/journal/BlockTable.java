package dev.satchel.client.journal;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.sql.Sql;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The long lists and the notes of transactions. A thousand items share a row, as Derby's cost is by the row. */
@Singleton
public record BlockTable(Journal journal) {
    private static final String NOTES = "notes";

    @Inject
    public BlockTable {}

    public <T> List<T> read(TransactionId id, BlockSection<T> section) {
        List<T> items = new ArrayList<>();
        journal.write(() -> forEach(id, section, items::add));
        return items;
    }

    public <T> void forEach(TransactionId id, BlockSection<T> section, Consumer<T> action) {
        new SectionRows(id, section.name)
                .forEach("", (key, block) -> section.decode(block).forEach(action));
    }

    public <T> void append(TransactionId id, BlockSection<T> section, List<T> items) {
        SectionRows rows = new SectionRows(id, section.name);
        journal.write(() -> {
            int number = rows.keys("").size();
            for (List<T> block : Lists.partition(items, BlockSection.BLOCK_ITEMS)) {
                rows.insert(Strings.padStart(Integer.toString(number++), 8, '0'), section.encode(block));
            }
        });
    }

    public <T> void replace(TransactionId id, BlockSection<T> section, List<T> items) {
        journal.write(() -> {
            clear(id, section);
            append(id, section, items);
        });
    }

    public void clear(TransactionId id, BlockSection<?> section) {
        new SectionRows(id, section.name).removeAll("");
    }

    public TransferNotes notes(TransactionId id) {
        return new SectionRows(id, NOTES);
    }

    /** The rows of one section of one transaction. */
    private final class SectionRows implements TransferNotes {
        private final String txn;
        private final String section;

        SectionRows(TransactionId id, String section) {
            this.txn = id.text();
            this.section = section;
        }

        @Override
        public Optional<byte[]> get(String key) {
            return journal.call(sql -> sql.first(
                    "SELECT data FROM block WHERE txn = ? AND section = ? AND name = ?",
                    row -> row.getBytes(1),
                    txn,
                    section,
                    ended(key)));
        }

        @Override
        public void forEach(String prefix, BiConsumer<String, byte[]> note) {
            keys(prefix).forEach(key -> get(key).ifPresent(value -> note.accept(key, value)));
        }

        @Override
        public void putAll(Map<String, byte[]> notes) {
            journal.change(sql -> notes.forEach((key, value) -> {
                remove(sql, ended(key), ended(key));
                insert(key, value);
            }));
        }

        @Override
        public void removeAll(String prefix) {
            journal.change(sql -> remove(sql, ended(prefix), prefix + Character.MAX_VALUE));
        }

        void insert(String key, byte[] value) {
            journal.change(sql -> sql.update("INSERT INTO block VALUES (?, ?, ?, ?)", txn, section, ended(key), value));
        }

        List<String> keys(String prefix) {
            return journal.call(sql -> sql.list(
                    "SELECT name FROM block WHERE txn = ? AND section = ? AND name BETWEEN ? AND ? ORDER BY name",
                    row -> row.getString(1).substring(0, row.getString(1).length() - 1),
                    txn,
                    section,
                    ended(prefix),
                    prefix + Character.MAX_VALUE));
        }

        private void remove(Sql sql, String first, String last) {
            sql.update(
                    "DELETE FROM block WHERE txn = ? AND section = ? AND name BETWEEN ? AND ?",
                    txn,
                    section,
                    first,
                    last);
        }

        /**
         * Appends a NUL. Derby pads strings with spaces to compare them, and would take "a" and "a " for the same key.
         */
        private static String ended(String key) {
            return key + '\0';
        }
    }
}
