package dev.satchel.desktop.window.files;

import dev.satchel.desktop.window.session.PanelRegistry;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.panel.Panel;
import jakarta.inject.Inject;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The file browser, over the panels that belong under it. */
public final class FilesPage implements View {
    private final FilesView files;
    private final VBox root;

    @Inject
    FilesPage(FilesView files, PanelRegistry panels) {
        this.files = files;
        root = new VBox(Ui.growing(files.root()));
        root.getChildren().addAll(panels.create(Panel.Place.BELOW_FILES));
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        files.shown();
    }
}
