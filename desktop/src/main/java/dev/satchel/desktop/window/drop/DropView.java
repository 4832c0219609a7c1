package dev.satchel.desktop.window.drop;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.ui.FileDrops;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.Shortcuts;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The dashed area that takes files, and shows a scan while one runs. */
public final class DropView implements View {
    private final StackPane root;

    @Inject
    DropView(DropViewModel model, Shortcuts shortcuts, SheetStack sheets) {
        model.askWith(question -> sheets.show(DisplacementSheet.of(question)));
        UiAction files =
                shortcuts.add(new UiAction("drop.files", Feather.FILE_PLUS, model::chooseFiles).keys("Shortcut+O"));
        UiAction folder = shortcuts.add(
                new UiAction("drop.folder", Feather.FOLDER_PLUS, model::chooseFolder).keys("Shortcut+Shift+O"));
        VBox idle = new VBox(
                Ui.label(Texts.get("drop.invitation"), StyleClasses.HEADING),
                Ui.label(model.targetText(), StyleClasses.CAPTION),
                Ui.styled(new HBox(6, files.button(Styles.SMALL), folder.button(Styles.SMALL)), "actions"));
        BooleanBinding scans = model.scanning();
        ProgressBar bar = Ui.styled(Ui.named(new ProgressBar(), "drop.progress"), Styles.SMALL);
        bar.progressProperty()
                .bind(Bindings.createDoubleBinding(
                        () -> scans.get() ? model.progress().get().fraction() : 0, model.progress(), scans));
        bar.setPrefWidth(180);
        VBox scanning = new VBox(
                Ui.label(model.progress().map(DropViewModel.AddProgress::text), StyleClasses.HEADING),
                bar,
                Ui.styled(new HBox(new UiAction("drop.cancel", model::cancel).button(Styles.SMALL)), "actions"));
        idle.visibleProperty().bind(model.scanning().not());
        scanning.visibleProperty().bind(model.scanning());
        root = Ui.styled(new StackPane(idle, scanning), "drop-area");
        FileDrops.accept(root, () -> true, model::add);
    }

    @Override
    public Region root() {
        return root;
    }
}
