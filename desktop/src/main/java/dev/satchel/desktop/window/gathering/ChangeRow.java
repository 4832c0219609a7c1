package dev.satchel.desktop.window.gathering;

import static java.util.Objects.requireNonNull;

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
        String where = ValueFormats.name(path.parent());
        return switch (change.kind()) {
            case MOVE -> moved(requireNonNull(change.from()));
            case RESTORE -> Texts.get("gathering.restored", String.valueOf(change.revision()));
            case PUT, APPEND -> Texts.get("gathering.size-in", ValueFormats.size(bytes), where);
            case MAKE_FOLDER, DELETE, SET_METADATA ->
                mark == Item.Mark.LABELLED
                        ? PlainText.of(
                                String.join(", ", change.metadata().values().keySet()))
                        : Texts.get("gathering.in", where);
        };
    }

    private String moved(RemotePath from) {
        return from.name().equals(path.name())
                ? Texts.get("gathering.to", ValueFormats.path(path.parent()))
                : Texts.get(
                        "gathering.from",
                        from.parent().equals(path.parent()) ? ValueFormats.name(from) : ValueFormats.path(from));
    }
}
