package dev.satchel.client.journal;

import com.google.common.collect.Iterables;
import dev.satchel.protocol.RemotePath;
import dev.satchel.storage.sql.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one remote's cached tree. A row's key is its folder, {@code /a/b/}, and its name, {@code c/}: Derby takes
 * {@code "a"} and {@code "a "} for equal, and the slashes tell them apart. The root is the name {@code /} in no folder.
 */
final class KnownPaths {
    private static final String SELECT = "SELECT folder, name, data FROM known_path WHERE remote = ? AND ";
    private static final int PAGE = 2000;
    private static final int FEW = 8;

    private final Journal journal;
    private final int remote;

    KnownPaths(Journal journal, int remote) {
        this.journal = journal;
        this.remote = remote;
    }

    Optional<Known> at(RemotePath path) {
        return between(folderKey(path), nameKey(path), nameKey(path), 1).stream()
                .findFirst();
    }

    void forEachChild(RemotePath folder, Consumer<Known> action) {
        for (String from = "\0"; ; ) {
            List<Known> page = between(
                    keyOfContents(folder),
                    from,
                    String.valueOf(Character.MAX_VALUE).repeat(2),
                    PAGE);
            page.forEach(action);
            if (page.size() < PAGE) {
                return;
            }
            from = nameKey(page.get(PAGE - 1).entry().path()) + '!';
        }
    }

    /** Each folder comes before what is in it. */
    void forEachBelow(RemotePath folder, Consumer<Known> action) {
        forEachChild(folder, child -> {
            action.accept(child);
            if (child.entry().isFolder()) {
                forEachBelow(child.entry().path(), action);
            }
        });
    }

    /** The rows at these paths, read a folder at a time. */
    Map<RemotePath, Known> atAll(Collection<RemotePath> paths) {
        Map<RemotePath, Known> found = new HashMap<>();
        paths.stream()
                .collect(Collectors.groupingBy(
                        KnownPaths::folderKey, Collectors.mapping(KnownPaths::nameKey, Collectors.toSet())))
                .forEach((folder, names) -> named(folder, names)
                        .forEach(known -> found.put(known.entry().path(), known)));
        return found;
    }

    /** Merges each into the row at its path. */
    void update(Collection<Known> news) {
        for (List<Known> page : Iterables.partition(news, PAGE)) {
            journal.change(sql -> update(sql, page));
        }
    }

    /** Removes a row and all below it. */
    void remove(RemotePath path) {
        journal.change(sql -> {
            sql.update(
                    "DELETE FROM known_path WHERE remote = ? AND folder = ? AND name = ?",
                    remote,
                    folderKey(path),
                    nameKey(path));
            removeBelow(sql, path);
        });
    }

    private void update(Sql sql, List<Known> news) {
        Map<RemotePath, Known> rows =
                atAll(news.stream().map(known -> known.entry().path()).toList());
        Map<RemotePath, Known> added = new LinkedHashMap<>();
        List<Known> changed = new ArrayList<>();
        for (Known known : news) {
            RemotePath path = known.entry().path();
            Known row = rows.get(path);
            if (row == null) {
                added.put(path, known);
            } else if (!row.updatedBy(known).equals(row)) {
                changed.add(row.updatedBy(known));
                if (row.entry().isFolder() && !known.entry().isFolder()) {
                    removeBelow(sql, path);
                }
            }
        }
        sql.batch(
                "INSERT INTO known_path (data, remote, folder, name) VALUES (?, ?, ?, ?)",
                added.values(),
                this::values);
        sql.batch("UPDATE known_path SET data = ? WHERE remote = ? AND folder = ? AND name = ?", changed, this::values);
    }

    private void removeBelow(Sql sql, RemotePath path) {
        String contents = keyOfContents(path);
        sql.update(
                "DELETE FROM known_path WHERE remote = ? AND folder > ? AND folder < ?",
                remote,
                contents + '\0',
                contents.substring(0, contents.length() - 1) + "0\0");
    }

    private List<Known> named(String folder, Set<String> names) {
        if (names.size() <= FEW) {
            return names.stream()
                    .flatMap(name -> between(folder, name, name, 1).stream())
                    .toList();
        }
        return between(folder, Collections.min(names), Collections.max(names), Integer.MAX_VALUE).stream()
                .filter(known -> names.contains(nameKey(known.entry().path())))
                .toList();
    }

    private List<Known> between(String folder, String first, String last, int limit) {
        RemotePath parent = RemotePath.of(folder);
        return journal.call(sql -> sql.page(
                SELECT + "folder = ? AND name >= ? AND name <= ? ORDER BY remote, folder, name",
                limit,
                row -> Known.fromBytes(parent.resolve(RemotePath.of(row.getString(2))), row.getBytes(3)),
                remote,
                folder,
                first,
                last));
    }

    private @Nullable Object[] values(Known known) {
        return Sql.row(
                known.toBytes(),
                remote,
                folderKey(known.entry().path()),
                nameKey(known.entry().path()));
    }

    private static String folderKey(RemotePath path) {
        return path.isRoot() ? "" : keyOfContents(path.parent());
    }

    private static String nameKey(RemotePath path) {
        return path.name() + '/';
    }

    private static String keyOfContents(RemotePath folder) {
        return folder.isRoot() ? "/" : "/" + folder + '/';
    }
}
