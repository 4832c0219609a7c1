package dev.satchel.desktop.window.ui;

import static java.util.Objects.requireNonNullElse;

import atlantafx.base.theme.Styles;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBase;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** A dialog inside the window: a title, some content, and buttons. {@link SheetStack} shows it. */
public final class Sheet {
    private final BooleanProperty open = new SimpleBooleanProperty(true);
    private final VBox body = Ui.styled(new VBox(), "sheet-body");
    private final HBox buttons = Ui.row(8, Ui.spacer());
    private final VBox card;
    private @Nullable Button primary;
    private @Nullable Node firstFocus;

    public Sheet(String title) {
        card = Ui.styled(new VBox(Ui.paragraph(title, StyleClasses.TITLE), body, buttons), "dialog-sheet");
        Ui.shownWhen(Bindings.size(buttons.getChildren()).greaterThan(1), buttons);
        card.setAccessibleRole(AccessibleRole.DIALOG);
        card.setAccessibleText(title);
        card.setMaxSize(480, Region.USE_PREF_SIZE);
        card.addEventHandler(KeyEvent.KEY_PRESSED, this::pressed);
        card.addEventFilter(KeyEvent.KEY_PRESSED, this::escaped);
    }

    public Sheet width(double width) {
        card.setMaxWidth(width);
        return this;
    }

    public Sheet text(String text) {
        return content(Ui.paragraph(text));
    }

    public Sheet content(Node... nodes) {
        body.getChildren().addAll(nodes);
        return this;
    }

    /** Adds a button that only closes the sheet, as Escape does. */
    public Sheet dismiss(String key) {
        return button(new UiAction(key, this::close).button());
    }

    /** Adds a control at the far end from the other buttons. */
    public Sheet aside(Node node) {
        buttons.getChildren().add(0, node);
        return this;
    }

    public Sheet button(Button button) {
        buttons.getChildren().add(button);
        return this;
    }

    /** Adds the button that Enter presses. */
    public Sheet primary(Button button) {
        primary = Ui.styled(button, Styles.ACCENT);
        return button(button);
    }

    public Sheet focus(Node node) {
        firstFocus = node;
        return this;
    }

    public Sheet onClose(Runnable closed) {
        open.addListener((property, before, now) -> closed.run());
        return this;
    }

    public void close() {
        open.set(false);
    }

    /** Closes the sheet and then does {@code effect}. */
    public Runnable closing(Runnable effect) {
        return () -> {
            close();
            effect.run();
        };
    }

    Region card() {
        return card;
    }

    void takeFocus() {
        Node fallback = primary != null && !primary.isDisabled()
                ? primary
                : buttons.getChildren().stream()
                        .filter(Button.class::isInstance)
                        .findFirst()
                        .orElse(card);
        requireNonNullElse(firstFocus, fallback).requestFocus();
    }

    private void pressed(KeyEvent event) {
        if (event.getCode() == KeyCode.ENTER && primary != null && !(event.getTarget() instanceof ButtonBase)) {
            event.consume();
            primary.fire();
        }
    }

    // A filter, as lists and tables would swallow the key.
    private void escaped(KeyEvent event) {
        if (event.getCode() == KeyCode.ESCAPE) {
            event.consume();
            close();
        }
    }
}
