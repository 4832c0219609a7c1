package dev.satchel.client.journal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.satchel.client.Browser;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What this user has seen of one remote: its tree, its revision and the newest of its log. */
public final class RemoteCache {
    private final Journal journal;
    private final Clock clock;
    private final int number;
    private final KnownPaths paths;
    private final AtomicLong deliveries = new AtomicLong();

    RemoteCache(Journal journal, Clock clock, int number) {
        this.journal = journal;
        this.clock = clock;
        this.number = number;
        this.paths = new KnownPaths(journal, number);
    }

    public Optional<KnownPath> at(RemotePath path) {
        return paths.at(path);
    }

    public Map<RemotePath, KnownPath> atAll(Collection<RemotePath> wanted) {
        return paths.atAll(wanted);
    }

    public void forEachIn(RemotePath folder, boolean recursive, Consumer<KnownPath> action) {
        if (recursive) {
            paths.forEachBelow(folder, action);
        } else {
            paths.forEachChild(folder, action);
        }
    }

    /** When the remote was last heard from, if ever, and at which revision. */
    public Browser.Origin origin() {
        return journal.call(sql -> sql.first(
                        "SELECT revision, heard FROM remote WHERE number = ? AND heard IS NOT NULL",
                        row -> new Browser.Origin(
                                row.getObject(1) == null ? null : new Revision(row.getLong(1)),
                                Instant.ofEpochMilli(row.getLong(2))),
                        number))
                .orElse(new Browser.Origin(null, null));
    }

    public List<Receipt> log() {
        return journal.call(sql -> sql.first(
                        "SELECT log FROM remote WHERE number = ? AND log IS NOT NULL",
                        row -> new BlockReader(row.getBytes(1)).list(RemoteFormat::readReceipt),
                        number))
                .orElse(List.of());
    }

    public void setLog(List<Receipt> newest) {
        byte[] log = new BlockWriter().list(newest, RemoteFormat::writeReceipt).toBytes();
        journal.change(sql ->
                sql.update("UPDATE remote SET log = ?, heard = ? WHERE number = ?", log, clock.millis(), number));
    }

    public CacheRefresh refresh(RemotePath path, boolean recursive) {
        long before = deliveries.get();
        // A listing that began before one of this user's deliveries is out of date, and must not overwrite its results.
        return new CacheRefresh(
                this,
                paths,
                path,
                recursive,
                clock.instant(),
                work -> journal.write(() -> {
                    if (deliveries.get() == before) {
                        work.run();
                    }
                }));
    }

    public void seen(Entry entry) {
        store(List.of(new KnownPath(entry, null, null)));
    }

    public void downloaded(List<Entry> entries) {
        store(entries.stream().map(entry -> KnownPath.held(entry, 0)).toList());
    }

    /**
     * Applies an upload that this user has delivered.
     *
     * @param stamps gives the stamp of the source that a path was put from, or 0
     * @return the paths where it has left content that this user has not had
     */
    public List<BlockSection.HeldVersion> delivered(
            List<? extends Change<?>> changes,
            List<Entry> results,
            ToLongFunction<RemotePath> stamps,
            Receipt receipt) {
        Map<RemotePath, Change<?>> withoutContent = new HashMap<>();
        changes.stream().filter(change -> change.kind() != Change.Kind.DELETE).forEach(change -> {
            if (change.kind() == Change.Kind.PUT) {
                withoutContent.remove(change.path());
            } else {
                withoutContent.put(change.path(), change);
            }
        });
        List<BlockSection.HeldVersion> stillHeld = new ArrayList<>();
        journal.write(() -> {
            deliveries.incrementAndGet();
            store(takeOut(changes));
            for (List<Entry> page : Lists.partition(results, BlockSection.BLOCK_ITEMS)) {
                Map<RemotePath, KnownPath> before = paths.atAll(page.stream()
                        .map(Entry::path)
                        .filter(withoutContent::containsKey)
                        .toList());
                List<KnownPath> rows = new ArrayList<>();
                for (Entry entry : page) {
                    KnownPath old = before.get(entry.path());
                    Change<?> change = withoutContent.get(entry.path());
                    if (change == null
                            || entry.isFolder()
                            || change.expected() == null
                            || old == null
                            || old.leadsTo(entry, change)) {
                        rows.add(KnownPath.held(entry, stamps.applyAsLong(entry.path())));
                    } else {
                        rows.add(old.stillHeldBeside(entry));
                        stillHeld.add(new BlockSection.HeldVersion(entry.path(), old.base()));
                    }
                }
                store(rows);
            }
            heard(receipt.revision());
            List<Receipt> log = Stream.concat(
                            Stream.of(receipt),
                            log().stream().filter(other -> !other.transaction().equals(receipt.transaction())))
                    .limit(100)
                    .toList();
            setLog(log);
        });
        return stillHeld;
    }

    void heard(@Nullable Revision revision) {
        journal.change(sql -> sql.update(
                "UPDATE remote SET revision = ?, heard = ? WHERE number = ?",
                revision == null ? null : revision.number(),
                clock.millis(),
                number));
    }

    /** Stores rows with the folders above them, which count as familiar if the user holds something in them. */
    void store(List<KnownPath> news) {
        Map<RemotePath, Boolean> folders = new HashMap<>();
        for (KnownPath known : news) {
            RemotePath path = known.entry().path();
            for (boolean first = true; first && !path.isRoot(); ) {
                path = path.parent();
                first = folders.putIfAbsent(path, known.held() != null) == null;
            }
        }
        journal.write(() -> {
            paths.update(news);
            Map<RemotePath, KnownPath> rows = paths.atAll(folders.keySet());
            List<KnownPath> missing = new ArrayList<>();
            folders.forEach((path, held) -> {
                KnownPath row = rows.get(path);
                Entry entry = row != null && row.entry().isFolder()
                        ? row.entry()
                        : Entry.folder(path, clock.instant(), Metadata.NONE);
                missing.add(held ? KnownPath.held(entry, 0) : new KnownPath(entry, null, null));
            });
            paths.update(missing);
        });
    }

    /** Removes what is deleted or moved, and returns the moved rows at their new paths. */
    private List<KnownPath> takeOut(List<? extends Change<?>> changes) {
        Map<RemotePath, Change<?>> sources = new HashMap<>();
        changes.forEach(change -> change.takesOut().ifPresent(from -> sources.put(from, change)));
        List<KnownPath> moved = new ArrayList<>();
        List<RemotePath> movers = sources.keySet().stream()
                .filter(from -> requireNonNull(sources.get(from)).leavesEntry())
                .toList();
        paths.atAll(movers)
                .forEach((from, known) ->
                        carry(known, requireNonNull(sources.get(from)).path(), sources.keySet(), moved));
        paths.removeAll(sources.keySet());
        return moved;
    }

    /** What has a move or a delete of its own does not go with its folder. */
    private void carry(KnownPath known, RemotePath to, Set<RemotePath> takenOut, List<KnownPath> moved) {
        Deque<Map.Entry<KnownPath, RemotePath>> left = new ArrayDeque<>(List.of(Map.entry(known, to)));
        while (!left.isEmpty()) {
            Map.Entry<KnownPath, RemotePath> next = left.pop();
            Entry entry = next.getKey().entry();
            moved.add(next.getKey().at(next.getValue()));
            if (entry.isFolder()) {
                paths.forEachChild(entry.path(), child -> {
                    if (!takenOut.contains(child.entry().path())) {
                        left.push(Map.entry(
                                child,
                                next.getValue().child(child.entry().path().name())));
                    }
                });
            }
        }
    }
}
