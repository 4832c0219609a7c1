package dev.satchel.desktop.window.ui;

import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;

/** A list's cell that is as wide as the list, so that long names are shortened and nothing scrolls sideways. */
final class DrawnCell<T> extends ListCell<T> {
    private final Function<T, Region> drawing;
    private @Nullable T drawn;

    DrawnCell(Function<T, Region> drawing) {
        this.drawing = drawing;
        setPrefWidth(0);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A row may be costly to compare, and an equal one is merely drawn again.
    protected void updateItem(@Nullable T item, boolean empty) {
        super.updateItem(item, empty);
        T shown = empty ? null : item;
        if (shown != drawn) {
            drawn = shown;
            Region row = shown == null ? null : drawing.apply(shown);
            setGraphic(row);
            setAccessibleText(row == null ? null : wordsIn(row).collect(Collectors.joining(", ")));
        }
    }

    private static Stream<String> wordsIn(Node node) {
        if (node instanceof Label label) {
            return Stream.ofNullable(label.getText());
        }
        return node instanceof Pane pane ? pane.getChildren().stream().flatMap(DrawnCell::wordsIn) : Stream.empty();
    }
}
