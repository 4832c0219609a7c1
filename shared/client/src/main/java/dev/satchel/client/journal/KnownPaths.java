package dev.satchel.client.journal;

import com.google.common.collect.Iterators;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One remote's cached tree. */
final class KnownPaths {
    private final Journal journal;
    private final CachePages pages;

    KnownPaths(Journal journal, int remote) {
        this.journal = journal;
        this.pages = new CachePages(journal, remote);
    }

    Optional<KnownPath> at(RemotePath path) {
        return Optional.ofNullable(read(pages.pageOf(path), path));
    }

    void forEachChild(RemotePath folder, Consumer<KnownPath> action) {
        children(folder).forEachRemaining(action);
    }

    /** Each folder comes before what is in it. */
    void forEachBelow(RemotePath folder, Consumer<KnownPath> action) {
        Deque<Iterator<KnownPath>> open = new ArrayDeque<>(List.of(children(folder)));
        while (!open.isEmpty()) {
            if (!open.element().hasNext()) {
                open.pop();
                continue;
            }
            KnownPath next = open.element().next();
            action.accept(next);
            if (next.entry().isFolder()) {
                open.push(children(next.entry().path()));
            }
        }
    }

    private Iterator<KnownPath> children(RemotePath folder) {
        return Iterators.transform(
                pages.in(folder), row -> KnownPath.fromBytes(folder.child(row.getKey()), row.getValue()));
    }

    Map<RemotePath, KnownPath> atAll(Collection<RemotePath> paths) {
        Map<RemotePath, KnownPath> found = new HashMap<>();
        editPages(paths, path -> path, (page, path) -> {
            KnownPath known = read(page, path);
            if (known != null) {
                found.put(path, known);
            }
            return false;
        });
        return found;
    }

    /** Merges each into what is known of its path. */
    void update(Collection<KnownPath> news) {
        journal.write(() -> editPages(news, known -> known.entry().path(), this::merge));
    }

    /** Forgets these paths and all below them. */
    void removeAll(Collection<RemotePath> paths) {
        journal.write(() -> editPages(paths, path -> path, (page, path) -> {
            KnownPath removed = read(page, path);
            if (removed != null && removed.entry().isFolder()) {
                pages.removeBelow(path);
            }
            return page.values().remove(path.name()) != null;
        }));
    }

    private boolean merge(CachePages.Page page, KnownPath news) {
        RemotePath path = news.entry().path();
        KnownPath old = read(page, path);
        KnownPath merged = old == null ? news : old.updatedBy(news);
        if (merged.equals(old)) {
            return false;
        }
        if (old != null && old.entry().isFolder() && !merged.entry().isFolder()) {
            pages.removeBelow(path);
        }
        page.values().put(path.name(), merged.toBytes());
        return true;
    }

    /**
     * Calls {@code edit} with each item and its page, reading each page once. A page is saved if {@code edit} returns
     * true for it.
     */
    private <T> void editPages(
            Collection<T> items, Function<T, RemotePath> pathOf, BiPredicate<CachePages.Page, T> edit) {
        Map<Optional<RemotePath>, List<T>> byFolder = items.stream()
                .collect(Collectors.groupingBy(
                        item -> Optional.of(pathOf.apply(item))
                                .filter(path -> !path.isRoot())
                                .map(RemotePath::parent),
                        LinkedHashMap::new,
                        Collectors.toCollection(ArrayList::new)));
        for (List<T> siblings : byFolder.values()) {
            siblings.sort(Comparator.comparing(pathOf));
            for (int next = 0; next < siblings.size(); ) {
                CachePages.Page page = pages.pageOf(pathOf.apply(siblings.get(next)));
                boolean changed = false;
                do {
                    changed |= edit.test(page, siblings.get(next++));
                } while (next < siblings.size()
                        && page.covers(pathOf.apply(siblings.get(next)).name()));
                if (changed) {
                    pages.save(page);
                }
            }
        }
    }

    private static @Nullable KnownPath read(CachePages.Page page, RemotePath path) {
        byte[] bytes = page.values().get(path.name());
        return bytes == null ? null : KnownPath.fromBytes(path, bytes);
    }
}
