package dev.satchel.desktop.window.ui;

import atlantafx.base.theme.Styles;
import atlantafx.base.util.PlatformUtils;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** Something the user can do, offered alike as a button, a menu's item and a shortcut. */
public final class UiAction {
    private final String key;
    private final @Nullable Ikon icon;
    private final Runnable effect;
    private final BooleanProperty enabled = new SimpleBooleanProperty(true);
    private final List<KeyCombination> shortcuts = new ArrayList<>();

    /** {@code key} names its text, and with dashes for dots is the id of its controls. */
    public UiAction(String key, @Nullable Ikon icon, Runnable effect) {
        this.key = key;
        this.icon = icon;
        this.effect = effect;
    }

    public UiAction(String key, Runnable effect) {
        this(key, null, effect);
    }

    public UiAction when(ObservableValue<Boolean> condition) {
        enabled.bind(condition);
        return this;
    }

    /** Adds shortcuts such as {@code Shortcut+Z}. The first is the one that is shown. */
    public UiAction keys(String... combinations) {
        Stream.of(combinations).map(KeyCombination::valueOf).forEach(shortcuts::add);
        return this;
    }

    /** Sets the shortcuts for macOS, in place of those given so far. */
    public UiAction keysOnMac(String... combinations) {
        if (PlatformUtils.isMac()) {
            shortcuts.clear();
            return keys(combinations);
        }
        return this;
    }

    public Button button(String... classes) {
        Button button = new Button(Texts.get(key), icon == null ? null : new FontIcon(icon));
        button.setOnAction(event -> effect.run());
        button.disableProperty().bind(enabled.not());
        if (!shortcuts.isEmpty()) {
            button.setAccessibleHelp(hint());
            Ui.hinted(button, this::hint);
        }
        return Ui.rigid(Ui.named(Ui.styled(button, classes), key));
    }

    public Button iconButton() {
        Button button = button(Styles.BUTTON_ICON, Styles.FLAT, StyleClasses.QUIET);
        button.setText(null);
        return Ui.hinted(button, this::hint);
    }

    public MenuItem menuItem() {
        MenuItem item = Ui.menuItem(Texts.get(key), effect);
        item.setId(key.replace('.', '-') + "-item");
        item.setGraphic(icon == null ? null : new FontIcon(icon));
        item.disableProperty().bind(enabled.not());
        return item;
    }

    /** Makes the shortcuts work while the focus is in {@code node}. */
    public UiAction within(Node node) {
        node.addEventFilter(KeyEvent.KEY_PRESSED, this::handle);
        return this;
    }

    /** The words for it, with its shortcut. */
    String hint() {
        return shortcuts.isEmpty()
                ? Texts.get(key)
                : Texts.get("action.hint", Texts.get(key), shortcuts.get(0).getDisplayText());
    }

    void handle(KeyEvent event) {
        if (!event.isConsumed() && enabled.get() && shortcuts.stream().anyMatch(keys -> keys.match(event))) {
            event.consume();
            effect.run();
        }
    }
}
