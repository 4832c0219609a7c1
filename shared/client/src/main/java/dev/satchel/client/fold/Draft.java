package dev.satchel.client.fold;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.Step;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One transaction's steps, folded: a sparse tree of the paths that they have touched. It needs no listing, as each step
 * carries the version that it was made against. It takes any step: one that makes no sense does nothing.
 */
public final class Draft {
    private final Node root = new Node("");
    private final NavigableMap<RemotePath, Node> taken = new TreeMap<>();

    /** The draft that has these folded changes. */
    public static Draft of(List<GatheredChange> changes) {
        Draft draft = new Draft();
        NavigableMap<RemotePath, GatheredChange> sources = new TreeMap<>();
        changes.forEach(gathered -> Plans.source(gathered.change()).ifPresent(from -> sources.put(from, gathered)));
        sources.descendingMap()
                .forEach((from, gathered) -> draft.takeOut(from, gathered.change(), gathered.component()));
        for (GatheredChange gathered : changes) {
            if (gathered.change() instanceof Change.Move<LocalContent> move) {
                Node node = draft.taken.get(move.from());
                if (node != null) {
                    draft.reach(move.path().parent()).attach(move.path().name(), node);
                }
            } else if (!(gathered.change() instanceof Change.Delete)) {
                draft.write(gathered);
            }
        }
        return draft;
    }

    public synchronized void apply(Step step, String component) {
        if (step instanceof Step.Withdraw withdraw) {
            withdraw(withdraw.kind(), withdraw.path());
        } else if (step instanceof Step.Apply apply && !apply.change().path().isRoot()) {
            Change<LocalContent> change = apply.change();
            if (change instanceof Change.Move<LocalContent> move) {
                move(move, component);
            } else if (change instanceof Change.Delete) {
                deleteTouchedContents(change.path(), component);
                takeOut(change.path(), change, component).write = null;
            } else {
                write(new GatheredChange(change, component));
            }
        }
    }

    /** The deletes, deepest first, and then the rest in path order, as {@link Change} has a remote apply them. */
    public synchronized List<GatheredChange> changes() {
        List<GatheredChange> changes = new ArrayList<>();
        taken.descendingMap().forEach((origin, node) -> {
            Node.Taken from = requireNonNull(node.taken);
            if (node.parent == null) {
                changes.add(new GatheredChange(
                        new Change.Delete<>(origin, node.expected, from.recursive()), from.component()));
            }
        });
        collect(changes);
        return changes;
    }

    /** What is written at a path, if anything. */
    public synchronized Optional<Change<LocalContent>> writeAt(RemotePath path) {
        Node node = root;
        for (String name : path.names()) {
            node = node.child(name);
            if (node == null) {
                return Optional.empty();
            }
        }
        return Optional.ofNullable(node.write).map(GatheredChange::change);
    }

    Place place(RemotePath path) {
        Place place = new Place(root, RemotePath.ROOT);
        for (String name : path.names()) {
            place = place.child(name);
        }
        return place;
    }

    private void collect(List<GatheredChange> changes) {
        Deque<RemotePath> folders = new ArrayDeque<>(List.of(RemotePath.ROOT));
        Deque<Iterator<Node>> open = new ArrayDeque<>(List.of(root.children().iterator()));
        while (!open.isEmpty()) {
            if (!open.element().hasNext()) {
                open.pop();
                folders.pop();
                continue;
            }
            Node node = open.element().next();
            RemotePath path = folders.element().child(node.name);
            if (node.taken != null) {
                changes.add(new GatheredChange(
                        new Change.Move<>(node.taken.origin(), node.expected, path), node.taken.component()));
            }
            GatheredChange write = node.write;
            if (write != null && !isImplied(write.change(), node)) {
                Change<LocalContent> change = write.change();
                boolean same = change.path().equals(path) && Objects.equals(change.expected(), node.expected);
                changes.add(same ? write : new GatheredChange(change.with(path, node.expected), write.component()));
            }
            folders.push(path);
            open.push(node.children().iterator());
        }
    }

    /** A remote makes missing parents itself. */
    private static boolean isImplied(Change<?> change, Node node) {
        return change instanceof Change.MakeFolder
                && change.metadata().isEmpty()
                && (node.taken != null || node.holdsLive());
    }

    private void write(GatheredChange next) {
        Node node = touch(next.change().path(), next.change());
        node.write = node.write == null
                ? next
                : new GatheredChange(Writes.combine(node.write.change(), next.change()), next.component());
    }

    private void move(Change.Move<LocalContent> move, String component) {
        Node occupant = place(move.path()).node();
        if (move.from().contains(move.path()) || (occupant != null && occupant.isLive())) {
            return;
        }
        Node node = takeOut(move.from(), move, component);
        Node folder = reach(move.path().parent());
        folder.attach(move.path().name(), node);
        if (folder.vacated(node.name) == node) {
            forgetTaking(node);
        }
    }

    private void deleteTouchedContents(RemotePath path, String component) {
        List<RemotePath> contents = new ArrayList<>();
        Deque<Map.Entry<RemotePath, Node>> left = new ArrayDeque<>();
        Optional.ofNullable(place(path).node()).ifPresent(top -> left.push(Map.entry(path, top)));
        while (!left.isEmpty()) {
            Map.Entry<RemotePath, Node> folder = left.pop();
            for (Node child : folder.getValue().children()) {
                RemotePath childPath = folder.getKey().child(child.name);
                contents.add(childPath);
                left.push(Map.entry(childPath, child));
            }
        }
        // Each comes before the folder that holds it.
        for (RemotePath inner : Lists.reverse(contents)) {
            takeOut(inner, new Change.Delete<>(inner, null, false), component).write = null;
        }
    }

    /** Detaches the node at {@code path}, and notes where it came from if the remote has it. */
    private Node takeOut(RemotePath path, Change<?> change, String component) {
        Node node = touch(path, change);
        RemotePath origin = place(path).origin();
        Node.Taken before = node.taken;
        boolean recursive = change instanceof Change.Delete<?> delete && delete.recursive();
        if (before != null) {
            node.taken = new Node.Taken(before.origin(), before.home(), component, recursive);
        } else if (node.expected != null && origin != null && !taken.containsKey(origin)) {
            Node home = requireNonNull(node.parent);
            node.taken = new Node.Taken(origin, home, component, recursive);
            home.vacate(node);
            taken.put(origin, node);
        }
        node.detach();
        return node;
    }

    private void withdraw(Change.Kind kind, RemotePath path) {
        Node node = kind == Change.Kind.DELETE ? taken.get(path) : place(path).node();
        if (node == null) {
            return;
        }
        if (kind == Change.Kind.MOVE || (kind == Change.Kind.DELETE && node.parent == null)) {
            putBack(node);
        } else if (node.write != null && node.write.change().kind() == kind) {
            node.write = null;
        }
    }

    /** Returns a node to where it was taken from, with the deleted folders above, unless its place is in use. */
    private void putBack(Node node) {
        Deque<Node> outermostFirst = new ArrayDeque<>();
        for (Node next = node; ; ) {
            Node.Taken from = next.taken;
            if (from == null || next.contains(from.home()) || outermostFirst.contains(next)) {
                return;
            }
            Node occupant = from.home().child(from.origin().name());
            if (occupant != null && occupant.isLive()) {
                return;
            }
            outermostFirst.push(next);
            if (root.contains(from.home())) {
                break;
            }
            next = from.home();
        }
        for (Node returned : outermostFirst) {
            Node.Taken from = requireNonNull(returned.taken);
            returned.detach();
            from.home().attach(from.origin().name(), returned);
            forgetTaking(returned);
        }
    }

    private void forgetTaking(Node node) {
        Node.Taken from = requireNonNull(node.taken);
        from.home().reoccupy(from.origin().name());
        taken.remove(from.origin());
        node.taken = null;
    }

    /** The version that the first step saw stays: a later listing must not turn a conflict into an overwrite. */
    private Node touch(RemotePath path, Change<?> change) {
        Node node = reach(path);
        boolean untouched = node.write == null && node.taken == null;
        boolean unseenFolder =
                node.expected == null && node.write != null && node.write.change() instanceof Change.MakeFolder;
        if (untouched || unseenFolder) {
            node.expected = change.expected();
        }
        return node;
    }

    private Node reach(RemotePath path) {
        Node node = root;
        for (String name : path.names()) {
            Node child = node.child(name);
            if (child == null) {
                child = new Node(name);
                node.attach(name, child);
            }
            node = child;
        }
        return node;
    }
}
