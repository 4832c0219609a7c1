package dev.satchel.desktop.window.ui;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Tab;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** Shorthand for building views. */
public final class Ui {
    private Ui() {}

    public static <N extends Node> N styled(N node, String... classes) {
        node.getStyleClass().addAll(classes);
        return node;
    }

    /** Gives a control its id and the name that a screen reader speaks, both from the key of a text. */
    public static <N extends Node> N named(N node, String key) {
        node.setId(key.replace('.', '-'));
        node.setAccessibleText(Texts.get(key));
        return node;
    }

    public static Label label(String text, String... classes) {
        return styled(new Label(text), classes);
    }

    public static Label label(ObservableValue<String> text, String... classes) {
        Label label = label("", classes);
        label.textProperty().bind(text);
        return label;
    }

    /** A label that takes as many lines as its text needs. */
    public static Label paragraph(String text, String... classes) {
        return wrapped(label(text, classes));
    }

    public static Label paragraph(ObservableValue<String> text, String... classes) {
        return wrapped(label(text, classes));
    }

    private static Label wrapped(Label label) {
        label.setWrapText(true);
        label.setMinHeight(Region.USE_PREF_SIZE);
        label.setMaxWidth(Double.MAX_VALUE);
        return label;
    }

    /** Keeps a control from being squeezed by its neighbours. */
    public static <R extends Region> R rigid(R region) {
        region.setMinWidth(Region.USE_PREF_SIZE);
        return region;
    }

    /** Lets a region take the room that is left in its row or column, and give way first. */
    public static <R extends Region> R growing(R region) {
        HBox.setHgrow(region, Priority.ALWAYS);
        VBox.setVgrow(region, Priority.ALWAYS);
        region.setMinWidth(0);
        region.setMaxWidth(Double.MAX_VALUE);
        return region;
    }

    public static Region spacer() {
        return growing(new Region());
    }

    public static HBox row(double gap, Node... children) {
        HBox row = new HBox(gap, children);
        row.setAlignment(Pos.CENTER_LEFT);
        return row;
    }

    /** Gives a control a tooltip. A tooltip is a whole window, so none is made until the mouse comes. */
    public static <C extends Control> C hinted(C control, Supplier<String> hint) {
        control.setOnMouseEntered(event -> {
            Tooltip tooltip = new Tooltip(hint.get());
            tooltip.setWrapText(true);
            tooltip.setMaxWidth(520);
            control.setTooltip(tooltip);
        });
        return control;
    }

    /** Ties a field to its text. {@code prompt} is the key of what it shows while it is empty. */
    public static <F extends TextInputControl> F input(F field, StringProperty text, String prompt) {
        field.setPromptText(Texts.get(prompt));
        field.textProperty().bindBidirectional(text);
        return field;
    }

    /** A control under its caption. */
    public static VBox field(String key, Control control) {
        Label caption = label(Texts.get(key), StyleClasses.HEADING);
        caption.setLabelFor(named(control, key));
        return new VBox(6, caption, control);
    }

    /** Shows a node, and gives it room, only while {@code condition} holds. */
    public static <N extends Node> N shownWhen(ObservableValue<Boolean> condition, N node) {
        node.visibleProperty().bind(condition);
        node.managedProperty().bind(node.visibleProperty());
        return node;
    }

    /** A paragraph that takes no room while it has no text. */
    public static Label remark(ObservableValue<String> text, String... classes) {
        Label label = paragraph(text, classes);
        return shownWhen(label.textProperty().isNotEmpty(), label);
    }

    /** A {@link #remark} on a strip in the colour of {@code tone}. */
    public static Label banner(ColorTone tone, ObservableValue<String> text, String... classes) {
        return tone.on(styled(remark(text, classes), StyleClasses.BANNER));
    }

    /** The strip at the top of a page: the title at {@code key}, and the controls at the far end. */
    public static HBox titleBar(String key, Node... controls) {
        HBox bar = styled(row(8, label(Texts.get(key), StyleClasses.TITLE), spacer()), StyleClasses.BAR);
        bar.getChildren().addAll(controls);
        return bar;
    }

    /** Runs {@code listener} whenever one of the values changes. */
    public static void onChange(Runnable listener, ObservableValue<?>... values) {
        for (ObservableValue<?> value : values) {
            value.addListener((observed, before, now) -> listener.run());
        }
    }

    /** Gives {@code consumer} the value now, and again whenever it changes. */
    public static <T> void follow(ObservableValue<T> value, Consumer<T> consumer) {
        value.addListener((observed, before, now) -> consumer.accept(now));
        consumer.accept(value.getValue());
    }

    /** A list of {@code items}, each drawn by {@code drawing} in a row of {@code height}. It can be very long. */
    public static <T> ListView<T> list(
            String key, ObservableValue<List<T>> items, double height, Function<T, Region> drawing) {
        ListView<T> list = list(key, items, height);
        list.setCellFactory(view -> new DrawnCell<>(drawing));
        return list;
    }

    /** A list for which the caller makes the cells. */
    public static <T> ListView<T> list(String key, ObservableValue<List<T>> items, double height) {
        ListView<T> list = named(new ListView<>(), key);
        list.setFixedCellSize(height);
        follow(items, now -> {
            int place = list.getSelectionModel().getSelectedIndex();
            list.setItems(FXCollections.observableList(now));
            // Keeps the selected row, as a keyboard user would otherwise be sent back to the top.
            if (list.isFocused() && place >= 0 && list.getSelectionModel().isEmpty()) {
                list.getSelectionModel().select(Math.min(place, now.size() - 1));
            }
        });
        return list;
    }

    /** Scrolls up and down only. */
    public static ScrollPane scrolling(Node content) {
        ScrollPane pane = new ScrollPane(content);
        pane.setFitToWidth(true);
        pane.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        return growing(pane);
    }

    /** A tab that stays, named by the text at {@code key}. */
    public static Tab tab(String key, Node content) {
        Tab tab = new Tab(Texts.get(key), content);
        tab.setId(key.replace('.', '-') + "-tab");
        tab.setClosable(false);
        return tab;
    }

    /** A menu's item, whose text may be the user's own. */
    public static MenuItem menuItem(String text, Runnable chosen) {
        MenuItem item = new MenuItem(text);
        item.setMnemonicParsing(false);
        item.setOnAction(event -> chosen.run());
        return item;
    }
}
