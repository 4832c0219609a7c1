package dev.satchel.desktop.window.gathering;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.Item;
import dev.satchel.client.LocalContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Lays changes out by kind. Where a kind has many, those in one folder take one line until the user opens it. */
final class ChangeOutline {
    private static final int FEW = 5;

    private final Set<RemotePath> opened;
    private final List<ChangeRow> rows = new ArrayList<>();

    private ChangeOutline(Set<RemotePath> opened) {
        this.opened = opened;
    }

    static List<ChangeRow> of(List<GatheredChange> changes, Set<RemotePath> opened) {
        ChangeOutline outline = new ChangeOutline(opened);
        changes.stream()
                .sorted(comparing(ChangeOutline::pathOf))
                .collect(groupingBy(ChangeOutline::markOf, TreeMap::new, Collectors.toList()))
                .forEach(outline::addKind);
        return outline.rows;
    }

    private void addKind(Item.Mark mark, List<GatheredChange> changes) {
        add(ChangeRow.Shape.HEADING, mark, RemotePath.ROOT, 0, changes);
        if (changes.size() <= FEW) {
            changes.forEach(change -> add(ChangeRow.Shape.SINGLE, mark, pathOf(change), 0, List.of(change)));
        } else {
            addContent(mark, RemotePath.ROOT, 0, changes);
        }
    }

    private void addContent(Item.Mark mark, RemotePath folder, int depth, List<GatheredChange> changes) {
        Map<RemotePath, List<GatheredChange>> children = changes.stream()
                .collect(
                        groupingBy(change -> childOf(folder, pathOf(change)), LinkedHashMap::new, Collectors.toList()));
        for (List<GatheredChange> under : children.values()) {
            RemotePath top = commonFolder(under);
            if (under.size() == 1 || top.equals(folder)) {
                under.forEach(change -> add(ChangeRow.Shape.SINGLE, mark, pathOf(change), depth, List.of(change)));
            } else if (opened.contains(top)) {
                add(ChangeRow.Shape.OPEN_FOLDER, mark, top, depth, under);
                addContent(mark, top, depth + 1, under);
            } else {
                add(ChangeRow.Shape.CLOSED_FOLDER, mark, top, depth, under);
            }
        }
    }

    private void add(ChangeRow.Shape shape, Item.Mark mark, RemotePath path, int depth, List<GatheredChange> changes) {
        rows.add(new ChangeRow(
                shape,
                mark,
                path,
                depth,
                changes.stream().mapToLong(GatheredChange::bytes).sum(),
                changes));
    }

    private static RemotePath childOf(RemotePath folder, RemotePath path) {
        RemotePath child = path;
        while (!child.equals(folder) && !child.parent().equals(folder)) {
            child = child.parent();
        }
        return child;
    }

    /** As the list is sorted by path, a folder that contains the first and the last path contains them all. */
    private static RemotePath commonFolder(List<GatheredChange> sorted) {
        RemotePath common = pathOf(sorted.get(0));
        while (!common.contains(pathOf(sorted.get(sorted.size() - 1)))) {
            common = common.parent();
        }
        return common;
    }

    private static Item.Mark markOf(GatheredChange gathered) {
        Change<LocalContent> change = gathered.change();
        return switch (change.kind()) {
            case PUT, APPEND, RESTORE -> change.expected() == null ? Item.Mark.ADDED : Item.Mark.REPLACED;
            case MAKE_FOLDER -> Item.Mark.ADDED;
            case MOVE -> Item.Mark.MOVED;
            case SET_METADATA -> Item.Mark.LABELLED;
            case DELETE -> Item.Mark.DELETED;
        };
    }

    private static RemotePath pathOf(GatheredChange change) {
        return change.change().path();
    }
}
