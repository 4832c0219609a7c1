package dev.satchel.server.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Goes through a tree in path order with no recursion, since a legal path has over 2,000 folders. */
public final class DepthFirstWalk {
    /**
     * An open listing holds a page of rows. Below this depth, a listing is dropped on the way down and reopened on the
     * way up.
     */
    private static final int MAX_OPEN_LISTINGS = 32;

    /** Lists what is in an item, which is nothing for a file. */
    @FunctionalInterface
    public interface Listing<T> {
        /** @param last the child after which to begin; null for the first */
        Iterator<T> children(T item, @Nullable T last);
    }

    private static final class Level<T> {
        private final T item;
        private @Nullable Iterator<T> rest;
        private @Nullable T last;

        Level(T item, Iterator<T> rest) {
            this.item = item;
            this.rest = rest;
        }
    }

    private DepthFirstWalk() {}

    /** Shows all that is below {@code top}. Returns false if the visitor stopped the walk by answering so. */
    public static <T> boolean below(T top, Listing<T> listing, Predicate<T> visitor) {
        Deque<Level<T>> levels = new ArrayDeque<>();
        levels.push(new Level<>(top, listing.children(top, null)));
        while (!levels.isEmpty()) {
            Level<T> level = levels.element();
            if (level.rest == null) {
                level.rest = listing.children(level.item, level.last);
            }
            if (!level.rest.hasNext()) {
                levels.pop();
                continue;
            }
            T child = level.rest.next();
            level.last = child;
            if (!visitor.test(child)) {
                return false;
            }
            Iterator<T> inside = listing.children(child, null);
            if (inside.hasNext()) {
                if (levels.size() > MAX_OPEN_LISTINGS) {
                    level.rest = null;
                }
                levels.push(new Level<>(child, inside));
            }
        }
        return true;
    }
}
