package dev.satchel.client.gather.fold;

import dev.satchel.client.GatheredChange;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A path that a {@link TransactionDraft} has touched or passed through. It keeps its identity when it is moved. */
final class DraftNode {
    /** Where a file or folder of the remote was taken from, to be moved or deleted. */
    record Taken(RemotePath origin, DraftNode home, String component, boolean recursive) {}

    private NavigableMap<String, DraftNode> children = Collections.emptyNavigableMap();
    private Map<String, DraftNode> vacated = Map.of();

    String name;
    /** Null for the root, and once it is deleted. */
    @Nullable
    DraftNode parent;
    /** What it was on the remote when it was first touched; null if it was not known to be there. */
    @Nullable
    Version expected;

    @Nullable
    Taken taken;
    /** What is written here, with the path and version that its step had. */
    @Nullable
    GatheredChange write;

    DraftNode(String name) {
        this.name = name;
    }

    @Nullable
    DraftNode child(String childName) {
        return children.get(childName);
    }

    /** In the order of their names. */
    Collection<DraftNode> children() {
        return children.values();
    }

    /** What was taken from this folder under that name. */
    @Nullable
    DraftNode vacated(String childName) {
        return vacated.get(childName);
    }

    void attach(String childName, DraftNode child) {
        if (children.isEmpty()) {
            children = new TreeMap<>();
        }
        child.name = childName;
        child.parent = this;
        children.put(childName, child);
    }

    void detach() {
        if (parent != null) {
            parent.children.remove(name);
            parent = null;
        }
    }

    void vacate(DraftNode child) {
        if (vacated.isEmpty()) {
            vacated = new HashMap<>();
        }
        vacated.put(child.name, child);
    }

    void reoccupy(String childName) {
        vacated.remove(childName);
    }

    /** Whether the transaction brings something here or below. */
    boolean isLive() {
        return write != null || taken != null || holdsLive();
    }

    boolean holdsLive() {
        if (children.isEmpty()) {
            return false;
        }
        Deque<Iterator<DraftNode>> open =
                new ArrayDeque<>(List.of(children.values().iterator()));
        while (!open.isEmpty()) {
            if (!open.element().hasNext()) {
                open.pop();
                continue;
            }
            DraftNode next = open.element().next();
            if (next.write != null || next.taken != null) {
                return true;
            }
            open.push(next.children.values().iterator());
        }
        return false;
    }

    boolean contains(DraftNode other) {
        for (DraftNode above = other; above != null; above = above.parent) {
            if (above == this) {
                return true;
            }
        }
        return false;
    }
}
