package dev.satchel.desktop.window.ui;

import javafx.scene.Node;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** What a view shows when it has nothing: why, and what to do next. */
public final class EmptyState {
    private EmptyState() {}

    /** Its texts are {@code key.title} and {@code key.text}. */
    public static VBox of(Ikon icon, String key, Node... actions) {
        return of(icon, Texts.get(key + ".title"), Texts.get(key + ".text"), actions);
    }

    public static VBox of(Ikon icon, String title, String text, Node... actions) {
        VBox box = new VBox(
                Ui.styled(new StackPane(new FontIcon(icon)), "emblem"),
                Ui.paragraph(title, StyleClasses.HEADING),
                Ui.paragraph(text, StyleClasses.MUTED));
        if (actions.length > 0) {
            box.getChildren().add(Ui.styled(new HBox(8, actions), "actions"));
        }
        return Ui.styled(box, "empty-state");
    }
}
