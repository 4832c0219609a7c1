package dev.satchel.server.catalog;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Goes through a long result a page at a time, so that no cursor stays open between items. */
public final class PagedIterator<T> implements Iterator<T> {
    private final int pageSize;
    private final Pages<T> pages;
    private Iterator<T> page = Collections.emptyIterator();
    private @Nullable T last;
    private boolean ended;

    /** Reads the items that follow {@code last}, or the first ones. A short page is the last. */
    @FunctionalInterface
    public interface Pages<T> {
        List<T> after(@Nullable T last);
    }

    public PagedIterator(int pageSize, Pages<T> pages) {
        this.pageSize = pageSize;
        this.pages = pages;
    }

    @Override
    public boolean hasNext() {
        if (!page.hasNext() && !ended) {
            List<T> items = pages.after(last);
            ended = items.size() < pageSize;
            page = items.iterator();
        }
        return page.hasNext();
    }

    @Override
    public T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        T item = page.next();
        last = item;
        return item;
    }
}
