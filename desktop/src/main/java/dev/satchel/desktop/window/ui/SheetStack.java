package dev.satchel.desktop.window.ui;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.layout.StackPane;

/** The layers of the window: its content, and any {@link Sheet}s over it. Only the top layer can be used. */
@Singleton
public final class SheetStack {
    private final StackPane layers = new StackPane();

    @Inject
    SheetStack() {}

    /** Puts {@code content} at the bottom, and returns all the layers. */
    public StackPane over(Node content) {
        layers.getChildren().add(0, content);
        enableTop();
        return layers;
    }

    public boolean isShowing() {
        return layers.getChildren().size() > 1;
    }

    public void show(Sheet sheet) {
        Node focused = layers.getScene() == null ? null : layers.getScene().getFocusOwner();
        StackPane scrim = Ui.styled(new StackPane(sheet.card()), "scrim");
        sheet.onClose(() -> {
            layers.getChildren().remove(scrim);
            enableTop();
            if (focused != null) {
                focused.requestFocus();
            }
        });
        layers.getChildren().add(scrim);
        enableTop();
        scrim.applyCss();
        sheet.takeFocus();
    }

    private void enableTop() {
        List<Node> all = layers.getChildren();
        for (int i = 0; i < all.size(); i++) {
            all.get(i).setDisable(i < all.size() - 1);
        }
    }
}
