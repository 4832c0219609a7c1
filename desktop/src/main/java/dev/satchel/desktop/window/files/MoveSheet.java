package dev.satchel.desktop.window.files;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.FileIcons;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.Sheets;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.ObjectBinding;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.scene.control.ListView;

/** Asks which folder to move the selection into. */
final class MoveSheet {
    private final Provider<MoveViewModel> models;
    private final FileCommands commands;
    private final Sheets sheets;

    @Inject
    MoveSheet(Provider<MoveViewModel> models, FileCommands commands, Sheets sheets) {
        this.models = models;
        this.commands = commands;
        this.sheets = sheets;
    }

    void show() {
        List<Item> items = commands.selected();
        MoveViewModel model = models.get();
        model.begin(items);
        ListView<RemotePath> list = Ui.list(
                "move.folders",
                model.folders(),
                34,
                path -> Ui.row(8, FileIcons.of(path, true), Ui.label(Formats.name(path))));
        list.setPrefHeight(240);
        list.setPlaceholder(Ui.label(Texts.get("move.none"), Css.MUTED));
        ReadOnlyObjectProperty<RemotePath> chosen = list.getSelectionModel().selectedItemProperty();
        list.setOnMouseClicked(event -> {
            if (event.getClickCount() == 2 && chosen.get() != null) {
                model.enter(chosen.get());
            }
        });
        new Action("files.open", () -> model.enter(chosen.get()))
                .when(chosen.isNotNull())
                .keys("Right")
                .within(list);
        new Action("files.up", () -> model.enter(model.folder().get().parent()))
                .when(model.folder().isNotEqualTo(RemotePath.ROOT))
                .keys("Left", "Backspace")
                .within(list);
        ObjectBinding<RemotePath> target =
                Bindings.when(chosen.isNotNull()).then(chosen).otherwise(model.folder());
        Sheet sheet = new Sheet(Texts.get(
                        "move.title", items.size(), Formats.name(items.get(0).path())))
                .content(
                        Crumbs.of(model.folder(), model::enter),
                        list,
                        Ui.label(target.map(path -> Texts.get("move.target", Formats.path(path))), Css.MUTED))
                .focus(list)
                .dismiss("dialog.cancel");
        Action move = new Action("move.verb", sheet.closing(() -> commands.move(items, target.get()))).keys("Enter");
        sheets.show(sheet.primary(move.within(list).button()));
    }
}
