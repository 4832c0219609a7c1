package dev.satchel.desktop.window.support;

import dev.satchel.client.Support;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuButton;
import javafx.scene.control.OverrunStyle;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The controls that the page's views share. */
final class SupportControls {
    private static final double ROW_HEIGHT = 48;

    private SupportControls() {}

    static <T> ListView<T> list(String key, ObservableValue<List<T>> items, Function<T, SupportText.Line> toLine) {
        return Ui.growing(Ui.styled(
                Ui.list(key, items, ROW_HEIGHT, item -> row(toLine.apply(item))), StyleClasses.PLAIN, "support-list"));
    }

    static ListView<String> sentences(String key, ObservableValue<List<String>> sentences) {
        return Ui.growing(Ui.styled(
                Ui.list(key, sentences, ROW_HEIGHT, SupportControls::sentence), StyleClasses.PLAIN, "support-list"));
    }

    static HBox toolRow(Node... controls) {
        return Ui.styled(Ui.row(8, controls), "support-tools");
    }

    static MenuButton exportMenu(String key, Consumer<Support.Format> export) {
        MenuButton menu = Ui.rigid(Ui.named(new MenuButton(Texts.get(key)), key));
        for (Support.Format format : Support.Format.values()) {
            menu.getItems().add(Ui.menuItem(Texts.of("support.format", format), () -> export.accept(format)));
        }
        return menu;
    }

    private static Region row(SupportText.Line line) {
        Label main = Ui.label(line.main());
        main.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        VBox words = new VBox(1, main);
        words.setAlignment(Pos.CENTER_LEFT);
        if (!line.detail().isEmpty()) {
            words.getChildren().add(Ui.hinted(Ui.label(line.detail(), StyleClasses.CAPTION), line::detail));
        }
        return Ui.row(12, Ui.growing(words), line.tone().on(Ui.rigid(Ui.label(line.chip(), StyleClasses.CHIP))));
    }

    private static Region sentence(String text) {
        Label words = Ui.hinted(Ui.label(PlainText.of(text)), () -> PlainText.of(text));
        words.setWrapText(true);
        return Ui.row(0, Ui.growing(words));
    }
}
