package dev.satchel.desktop.window.message;

import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.protocol.Limits;
import jakarta.inject.Inject;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextFormatter;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;

/** The box for the commit's message. */
public final class MessageView implements View {
    private final TextArea box = Ui.named(new TextArea(), "message.box");

    @Inject
    MessageView(MessageViewModel model) {
        Ui.input(box, model.text(), "message.prompt");
        box.setWrapText(true);
        box.setPrefRowCount(2);
        box.setMinHeight(Region.USE_PREF_SIZE);
        box.setTextFormatter(new TextFormatter<String>(
                change -> change.getControlNewText().length() <= Limits.MESSAGE_CHARACTERS ? change : null));
        box.addEventFilter(KeyEvent.KEY_PRESSED, this::leaveOnTab);
    }

    @Override
    public Region root() {
        return box;
    }

    // A text area types a tab, and moves on only with Control held.
    private void leaveOnTab(KeyEvent event) {
        if (event.getCode() == KeyCode.TAB && !event.isControlDown()) {
            event.consume();
            box.fireEvent(
                    new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.TAB, event.isShiftDown(), true, false, false));
        }
    }
}
