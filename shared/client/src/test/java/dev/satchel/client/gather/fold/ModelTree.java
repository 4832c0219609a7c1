package dev.satchel.client.gather.fold;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.satchel.client.Item;
import dev.satchel.client.LocalContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.conflict.ConflictRules;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A remote as a sorted map, small enough to be plainly right. */
final class ModelTree implements KnownTree {
    /** A file's content is the names of the sources that it was made of; a folder has none. */
    record Thing(String content, Metadata metadata) {
        static final Thing FOLDER = new Thing(null, Metadata.NONE);

        boolean isFolder() {
            return content == null;
        }

        Entry at(RemotePath path) {
            return isFolder()
                    ? Entry.folder(path, Instant.EPOCH, metadata)
                    : Entry.file(
                            path, content.length(), Sha256.of(content.getBytes(UTF_8)), Instant.EPOCH, false, metadata);
        }
    }

    final NavigableMap<RemotePath, Thing> things = new TreeMap<>();

    ModelTree copy() {
        ModelTree copy = new ModelTree();
        copy.things.putAll(things);
        return copy;
    }

    /** Does one change at once, as a file system would. */
    void apply(Change<LocalContent> change) {
        if (change instanceof Change.Move<LocalContent> move) {
            attach(move.path(), detach(move.from()));
        } else if (change instanceof Change.Delete) {
            detach(change.path());
        } else {
            write(change);
        }
    }

    /** Does folded changes in the two phases that {@link Change} describes, and returns the conflicts. */
    List<Conflict> commit(List<Change<LocalContent>> changes) {
        List<Conflict> conflicts = new ArrayList<>();
        NavigableMap<RemotePath, Change<LocalContent>> sources = new TreeMap<>();
        changes.forEach(change -> change.takesOut().ifPresent(from -> sources.put(from, change)));
        Map<RemotePath, Map<RemotePath, Thing>> lifted = new HashMap<>();
        sources.descendingMap().forEach((from, change) -> {
            ConflictRules.atSource(change, entryAt(from)).ifPresent(conflicts::add);
            lifted.put(from, detach(from));
            if (change instanceof Change.Delete && lifted.get(from).size() > 1) {
                conflicts.add(ConflictRules.gained(Thing.FOLDER.at(from)));
            }
        });
        for (Change<LocalContent> change : changes) {
            if (change instanceof Change.Delete) {
                continue;
            }
            ConflictRules.atTarget(change, entryAt(change.path()), null).ifPresent(conflicts::add);
            for (RemotePath above = change.path().parent(); !above.isRoot(); above = above.parent()) {
                things.putIfAbsent(above, Thing.FOLDER);
            }
            if (change instanceof Change.Move<LocalContent> move) {
                attach(move.path(), lifted.get(move.from()));
            } else {
                write(change);
            }
        }
        return conflicts;
    }

    @Override
    public Optional<Seen> at(RemotePath path) {
        return Optional.ofNullable(entryAt(path))
                .map(entry -> new Seen(
                        new Item(
                                path,
                                entry.type(),
                                entry.size(),
                                entry.sha256(),
                                entry.modified(),
                                entry.metadata(),
                                Item.Mark.NONE,
                                false,
                                path,
                                null),
                        entry.version(),
                        true));
    }

    @Override
    public List<Seen> children(RemotePath folder) {
        return things.keySet().stream()
                .filter(path -> path.parent().equals(folder))
                .map(path -> at(path).orElseThrow())
                .toList();
    }

    @Override
    public Optional<RemotePath> stored(RemotePath path) {
        return Optional.of(path);
    }

    private Entry entryAt(RemotePath path) {
        return things.containsKey(path) ? things.get(path).at(path) : null;
    }

    private void write(Change<LocalContent> change) {
        Thing old = things.getOrDefault(change.path(), Thing.FOLDER);
        String content = old.content;
        if (change instanceof Change.Write<LocalContent> write) {
            String added = write.content().files().stream()
                    .map(file -> file.path().toString())
                    .collect(joining());
            content = change instanceof Change.Append && content != null ? content + added : added;
        }
        things.put(change.path(), new Thing(content, old.metadata.patched(change.metadata())));
    }

    private Map<RemotePath, Thing> detach(RemotePath top) {
        Map<RemotePath, Thing> detached = new HashMap<>();
        for (RemotePath path : List.copyOf(things.keySet())) {
            if (top.contains(path)) {
                detached.put(path.relativeTo(top), things.remove(path));
            }
        }
        return detached;
    }

    private void attach(RemotePath top, Map<RemotePath, Thing> detached) {
        detached.forEach((relative, thing) -> things.put(top.resolve(relative), thing));
    }
}
