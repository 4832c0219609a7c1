package dev.satchel.desktop.window.gathering;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.Item;
import dev.satchel.client.LocalContent;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.util.List;

/**
 * A line of the panel.
 *
 * @param depth how many open folders it is under
 * @param changes all that it stands for: a group, a folder with what is in it, or one change
 */
record ChangeRow(Shape shape, Item.Mark mark, RemotePath path, int depth, long bytes, List<GatheredChange> changes) {
    enum Shape {
        HEADING,
        CLOSED_FOLDER,
        OPEN_FOLDER,
        SINGLE
    }

    static List<GatheredChange> changesOf(List<ChangeRow> rows) {
        return rows.stream().flatMap(row -> row.changes().stream()).distinct().toList();
    }

    boolean unfolds() {
        return shape == Shape.CLOSED_FOLDER || shape == Shape.OPEN_FOLDER;
    }

    boolean isFolder() {
        return unfolds() || changes.get(0).change().kind() == Change.Kind.MAKE_FOLDER;
    }

    String title() {
        return shape == Shape.HEADING ? Texts.of("mark", mark) : ValueFormats.name(path);
    }

    /** The second line: how much it is, where it came from or where it goes. */
    String detail() {
        if (shape == Shape.HEADING) {
            return Texts.get("gathering.number", changes.size());
        }
        Change<LocalContent> change = changes.get(0).change();
        if (unfolds()) {
            int inside = changes.size() - (change.path().equals(path) ? 1 : 0);
            return Texts.get(
                    bytes > 0 ? "gathering.folder.size" : "gathering.folder", inside, ValueFormats.size(bytes));
        }
        if (change instanceof Change.Move<LocalContent> move) {
            return move.from().name().equals(path.name())
                    ? Texts.get("gathering.to", ValueFormats.path(path.parent()))
                    : Texts.get(
                            "gathering.from",
                            move.from().parent().equals(path.parent())
                                    ? ValueFormats.name(move.from())
                                    : ValueFormats.path(move.from()));
        }
        if (change instanceof Change.Restore<LocalContent> restore) {
            return Texts.get("gathering.restored", restore.revision().toString());
        }
        if (mark == Item.Mark.LABELLED) {
            return PlainText.of(String.join(", ", change.metadata().values().keySet()));
        }
        String where = ValueFormats.name(path.parent());
        return change instanceof Change.Write
                ? Texts.get("gathering.size-in", ValueFormats.size(bytes), where)
                : Texts.get("gathering.in", where);
    }
}
