package dev.satchel.desktop.window.gathering;

import dev.satchel.desktop.window.ui.ChangeMarks;
import dev.satchel.desktop.window.ui.FileIcons;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import java.util.List;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.OverrunStyle;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Draws one line of the panel. It keeps its controls from line to line, so that a very long list scrolls smoothly. */
final class ChangeCell extends ListCell<ChangeRow> {
    private static final double INDENT = 14;
    private static final int DEEPEST_INDENT = 6;

    private final FontIcon icon = new FontIcon();
    private final Label name = Ui.label("");
    private final Label detail = Ui.label("", StyleClasses.CAPTION);
    private final FontIcon arrow = new FontIcon(Feather.CHEVRON_RIGHT);
    private final Button unfold;
    private final HBox line;

    ChangeCell(GatheringViewModel model) {
        setPrefWidth(0);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        name.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        VBox words = Ui.growing(new VBox(name, detail));
        words.setAlignment(Pos.CENTER_LEFT);
        unfold = button(new UiAction("gathering.unfold", () -> model.toggle(getItem())));
        unfold.setGraphic(arrow);
        unfold.managedProperty().bind(unfold.visibleProperty());
        Button takeOut = button(new UiAction("gathering.take-out", Feather.X, () -> model.takeOut(List.of(getItem()))));
        line = Ui.row(8, icon, words, Ui.styled(takeOut, "on-hover"), unfold);
    }

    @Override
    protected void updateItem(@Nullable ChangeRow row, boolean empty) {
        super.updateItem(row, empty);
        if (row == null || empty) {
            setGraphic(null);
            setAccessibleText(null);
            return;
        }
        String second = row.detail();
        setAccessibleText(row.title() + ", " + second);
        if (row.shape() == ChangeRow.Shape.HEADING) {
            setGraphic(Ui.styled(
                    Ui.row(8, ChangeMarks.chip(row.mark()), Ui.label(second, StyleClasses.CAPTION)), "change-heading"));
            return;
        }
        FileIcons.draw(icon, row.path(), row.isFolder());
        name.setText(row.title());
        detail.setText(second);
        unfold.setVisible(row.unfolds());
        arrow.setRotate(row.shape() == ChangeRow.Shape.OPEN_FOLDER ? 90 : 0);
        line.setPadding(new Insets(0, 0, 0, INDENT * Math.min(row.depth(), DEEPEST_INDENT)));
        setGraphic(line);
    }

    private static Button button(UiAction action) {
        Button button = Ui.styled(action.iconButton(), StyleClasses.TIGHT);
        button.setFocusTraversable(false);
        return button;
    }
}
