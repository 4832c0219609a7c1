package dev.satchel.scope;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The default store. */
final class MemoryStore<C> implements TransactionStore<C> {
    private final Map<TransactionId, Stored<C>> open = new HashMap<>();
    private long lastSavepoint;

    private record Step(long savepoint, String name) {}

    private record Row<C>(long savepoint, Recorded<C> recorded) {}

    private static final class Stored<C> {
        final List<Row<C>> rows = new ArrayList<>();
        final Map<Long, Step> working = new HashMap<>();
        final Deque<Step> kept = new ArrayDeque<>();
        final Deque<Step> undone = new ArrayDeque<>();
        String description;

        Stored(String description) {
            this.description = description;
        }

        Set<Long> undoneSavepoints() {
            return undone.stream().map(Step::savepoint).collect(Collectors.toSet());
        }
    }

    @Override
    public synchronized void create(TransactionId id, String description) {
        open.put(id, new Stored<>(description));
    }

    @Override
    public void detach(TransactionId id) {}

    @Override
    public synchronized boolean isOpen(TransactionId id) {
        return open.containsKey(id);
    }

    @Override
    public synchronized void describe(TransactionId id, String description) {
        stored(id).description = description;
    }

    @Override
    public synchronized String description(TransactionId id) {
        return stored(id).description;
    }

    @Override
    public synchronized long beginSavepoint(TransactionId id, String name) {
        long savepoint = ++lastSavepoint;
        stored(id).working.put(savepoint, new Step(savepoint, name));
        return savepoint;
    }

    @Override
    public synchronized void append(TransactionId id, long savepoint, String key, List<C> changes) {
        List<Row<C>> rows = stored(id).rows;
        changes.forEach(change -> rows.add(new Row<>(savepoint, new Recorded<>(key, change))));
    }

    @Override
    public synchronized void merge(TransactionId id, long savepoint, long into) {
        Stored<C> stored = stored(id);
        stored.working.remove(savepoint);
        stored.rows.replaceAll(row -> row.savepoint() == savepoint ? new Row<>(into, row.recorded()) : row);
    }

    @Override
    public synchronized void keep(TransactionId id, long savepoint) {
        Stored<C> stored = stored(id);
        Set<Long> undone = stored.undoneSavepoints();
        stored.rows.removeIf(row -> undone.contains(row.savepoint()));
        stored.undone.clear();
        stored.kept.push(requireNonNull(stored.working.remove(savepoint)));
    }

    @Override
    public synchronized void drop(TransactionId id, long savepoint) {
        Stored<C> stored = stored(id);
        stored.working.remove(savepoint);
        stored.rows.removeIf(row -> row.savepoint() == savepoint);
    }

    @Override
    public synchronized Optional<String> undo(TransactionId id) {
        return shift(stored(id).kept, stored(id).undone);
    }

    @Override
    public synchronized Optional<String> redo(TransactionId id) {
        return shift(stored(id).undone, stored(id).kept);
    }

    @Override
    public synchronized Iterable<Recorded<C>> changes(TransactionId id) {
        Set<Long> undone = stored(id).undoneSavepoints();
        return stored(id).rows.stream()
                .filter(row -> !undone.contains(row.savepoint()))
                .map(Row::recorded)
                .toList();
    }

    @Override
    public synchronized void discard(TransactionId id) {
        open.remove(id);
    }

    @Override
    public void handedOver(TransactionId id) {
        discard(id);
    }

    private Stored<C> stored(TransactionId id) {
        return requireNonNull(open.get(id), id.text());
    }

    private static Optional<String> shift(Deque<Step> from, Deque<Step> to) {
        Optional<Step> step = Optional.ofNullable(from.poll());
        step.ifPresent(to::push);
        return step.map(Step::name);
    }
}
