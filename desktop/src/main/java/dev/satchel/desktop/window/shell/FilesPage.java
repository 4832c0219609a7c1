package dev.satchel.desktop.window.shell;

import dev.satchel.desktop.window.details.DetailsView;
import dev.satchel.desktop.window.files.FilesView;
import dev.satchel.desktop.window.metadata.MetadataView;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The file browser over the details of its selection. */
public final class FilesPage implements View {
    private final FilesView files;
    private final VBox root;

    @Inject
    FilesPage(FilesView files, DetailsView details, MetadataView metadata) {
        this.files = files;
        root = new VBox(Ui.growing(files.root()), details.beside(metadata.root(), metadata.importButton()));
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
