package dev.satchel.desktop.window.gathering;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A line of the panel.
 *
 * @param changes all that it stands for: a group, a folder with what is in it, or one change
 */
record ChangeRow(Shape shape, ChangeGroup group, RemotePath path, long bytes, List<GatheredChange> changes) {
    enum Shape {
        HEADING,
        CLOSED_FOLDER,
        OPEN_FOLDER,
        SINGLE,
        /** One of the changes under an open folder. */
        MEMBER
    }

    /**
     * Lays changes out by group. A folder that is added or deleted with its content takes one line, unless it is among
     * {@code opened}.
     */
    static List<ChangeRow> of(List<GatheredChange> changes, Set<RemotePath> opened) {
        Map<ChangeGroup, List<GatheredChange>> groups = new EnumMap<>(ChangeGroup.class);
        changes.forEach(change -> groups.computeIfAbsent(ChangeGroup.of(change.change()), group -> new ArrayList<>())
                .add(change));
        List<ChangeRow> rows = new ArrayList<>();
        groups.forEach((group, members) -> {
            rows.add(row(Shape.HEADING, group, RemotePath.ROOT, members));
            byTopFolder(group, members).forEach((top, under) -> {
                if (under.size() == 1) {
                    rows.add(row(Shape.SINGLE, group, top, under));
                } else if (opened.contains(top)) {
                    rows.add(row(Shape.OPEN_FOLDER, group, top, under));
                    under.stream()
                            .filter(change -> !pathOf(change).equals(top))
                            .forEach(change -> rows.add(row(Shape.MEMBER, group, pathOf(change), List.of(change))));
                } else {
                    rows.add(row(Shape.CLOSED_FOLDER, group, top, under));
                }
            });
        });
        return rows;
    }

    boolean unfolds() {
        return shape == Shape.CLOSED_FOLDER || shape == Shape.OPEN_FOLDER;
    }

    boolean isFolder() {
        return unfolds() || changes.get(0).change().kind() == Change.Kind.MAKE_FOLDER;
    }

    String title() {
        return shape == Shape.HEADING ? Texts.of("mark", group) : Formats.name(path);
    }

    /** The second line: how much it is, where it came from or where it goes. */
    String detail() {
        Change<LocalContent> change = changes.get(0).change();
        if (unfolds()) {
            int inside = changes.size() - 1;
            return bytes > 0
                    ? Texts.get("gathering.folder.size", inside, Formats.size(bytes))
                    : Texts.get("gathering.folder", inside);
        }
        if (change instanceof Change.Move<LocalContent> move) {
            return Texts.get("gathering.from", Formats.path(move.from()));
        }
        if (change instanceof Change.Restore<LocalContent> restore) {
            return Texts.get("gathering.restored", restore.revision().toString());
        }
        if (group == ChangeGroup.LABELLED) {
            return PlainText.of(String.join(", ", change.metadata().values().keySet()));
        }
        String where = Formats.path(path.parent());
        return change instanceof Change.Write
                ? Texts.get("gathering.size-in", Formats.size(bytes), where)
                : Texts.get("gathering.in", where);
    }

    private static SortedMap<RemotePath, List<GatheredChange>> byTopFolder(
            ChangeGroup group, List<GatheredChange> members) {
        boolean nests = group == ChangeGroup.ADDED || group == ChangeGroup.DELETED;
        Set<RemotePath> paths = nests ? members.stream().map(ChangeRow::pathOf).collect(Collectors.toSet()) : Set.of();
        SortedMap<RemotePath, List<GatheredChange>> tops = new TreeMap<>();
        for (GatheredChange change : members) {
            RemotePath top = pathOf(change);
            while (!top.isRoot() && paths.contains(top.parent())) {
                top = top.parent();
            }
            tops.computeIfAbsent(top, unused -> new ArrayList<>(1)).add(change);
        }
        return tops;
    }

    private static ChangeRow row(Shape shape, ChangeGroup group, RemotePath path, List<GatheredChange> changes) {
        return new ChangeRow(
                shape,
                group,
                path,
                changes.stream().mapToLong(GatheredChange::bytes).sum(),
                changes);
    }

    private static RemotePath pathOf(GatheredChange change) {
        return change.change().path();
    }
}
