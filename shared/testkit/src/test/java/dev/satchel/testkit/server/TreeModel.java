package dev.satchel.testkit.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.testkit.protocol.WireTransaction;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;

/** A tree as a sorted map, which makes random folded transactions and applies them to itself. */
final class TreeModel {
    private final NavigableMap<RemotePath, Entry> entries = new TreeMap<>();
    private final RemotePath top;
    private final Random random;

    TreeModel(RemotePath top, Random random) {
        this.top = top;
        this.random = random;
    }

    static String describe(Entry entry) {
        return entry == null ? null : entry.type() + " " + entry.sha256() + " " + entry.metadata();
    }

    NavigableMap<RemotePath, String> described() {
        NavigableMap<RemotePath, String> described = new TreeMap<>();
        entries.forEach((path, entry) -> described.put(path, describe(entry)));
        return described;
    }

    void changeAtRandom(WireTransaction transaction) {
        Deque<NavigableMap<RemotePath, Entry>> moving = takeOut(transaction);
        NavigableSet<RemotePath> targets = new TreeSet<>();
        while (targets.size() < 7) {
            RemotePath path = top;
            for (int depth = random.nextInt(3); depth >= 0; depth--) {
                path = path.child("node" + random.nextInt(4));
            }
            targets.add(path);
        }
        for (RemotePath path : targets) {
            if (makeParents(path.parent())) {
                if (!entries.containsKey(path) && !moving.isEmpty()) {
                    move(transaction, moving.pop(), path);
                }
                write(transaction, path);
            }
        }
        moving.forEach(rest -> transaction.add(new Change.Delete<>(
                rest.firstKey(), rest.firstEntry().getValue().version(), true)));
    }

    /** Deepest first. What finds no new place is deleted. */
    private Deque<NavigableMap<RemotePath, Entry>> takeOut(WireTransaction transaction) {
        Deque<NavigableMap<RemotePath, Entry>> moving = new ArrayDeque<>();
        for (RemotePath path : List.copyOf(entries.tailMap(top, false).descendingKeySet())) {
            if (random.nextInt(7) == 0) {
                NavigableMap<RemotePath, Entry> taken = new TreeMap<>(entries);
                taken.keySet().removeIf(other -> !path.contains(other));
                entries.keySet().removeAll(taken.keySet());
                if (random.nextBoolean()) {
                    moving.add(taken);
                } else {
                    transaction.add(new Change.Delete<>(path, taken.get(path).version(), taken.size() > 1));
                }
            }
        }
        return moving;
    }

    private boolean makeParents(RemotePath folder) {
        return folder.isRoot()
                || (makeParents(folder.parent())
                        && entries.computeIfAbsent(folder, path -> Entry.folder(path, Instant.EPOCH, Metadata.NONE))
                                .isFolder());
    }

    private void move(WireTransaction transaction, NavigableMap<RemotePath, Entry> taken, RemotePath to) {
        RemotePath from = taken.firstKey();
        transaction.add(new Change.Move<>(from, taken.get(from).version(), to));
        taken.forEach((path, entry) -> entries.put(to.resolve(path.relativeTo(from)), entry));
    }

    private void write(WireTransaction transaction, RemotePath path) {
        Entry found = entries.get(path);
        Version seen = found == null ? null : found.version();
        Metadata patch = random.nextBoolean() ? Metadata.NONE : Metadata.of("k", random.nextBoolean() ? "" : "v");
        Metadata metadata = (found == null ? Metadata.NONE : found.metadata()).patched(patch);
        if (found == null ? random.nextBoolean() : found.isFolder()) {
            transaction.add(new Change.MakeFolder<>(path, seen, patch));
            entries.put(path, Entry.folder(path, Instant.EPOCH, metadata));
        } else {
            StoredFile file = transaction.file(("text " + random.nextInt(5)).getBytes(UTF_8));
            transaction.add(new Change.Put<>(path, seen, file, patch));
            entries.put(path, Entry.file(path, file.size(), file.content().sha256(), file.modified(), false, metadata));
        }
    }
}
