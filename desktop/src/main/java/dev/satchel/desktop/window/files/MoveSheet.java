package dev.satchel.desktop.window.files;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.ui.FileIcons;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.ObjectBinding;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.scene.control.ListView;

/** Asks which folder to move the selection into. */
record MoveSheet(Provider<MoveViewModel> models, FileCommands commands, SheetStack sheets) {

    @Inject
    MoveSheet {}

    void show() {
        List<Item> items = commands.selected();
        MoveViewModel model = models.get();
        model.begin(items);
        ListView<RemotePath> list = Ui.list(
                "move.folders",
                model.folders(),
                34,
                path -> Ui.row(8, FileIcons.of(path, true), Ui.label(ValueFormats.name(path))));
        list.setPrefHeight(240);
        list.setPlaceholder(Ui.label(Texts.get("move.none"), StyleClasses.MUTED));
        ReadOnlyObjectProperty<RemotePath> chosen = list.getSelectionModel().selectedItemProperty();
        list.setOnMouseClicked(event -> {
            if (event.getClickCount() == 2 && chosen.get() != null) {
                model.enter(chosen.get());
            }
        });
        new UiAction("files.open", () -> model.enter(chosen.get()))
                .when(chosen.isNotNull())
                .keys("Right")
                .within(list);
        new UiAction("files.up", () -> model.enter(model.folder().get().parent()))
                .when(model.folder().isNotEqualTo(RemotePath.ROOT))
                .keys("Left", "Backspace")
                .within(list);
        ObjectBinding<RemotePath> target =
                Bindings.when(chosen.isNotNull()).then(chosen).otherwise(model.folder());
        Sheet sheet = new Sheet(Texts.get(
                        "move.title",
                        items.size(),
                        ValueFormats.name(items.get(0).path())))
                .content(
                        Breadcrumbs.of(model.folder(), model::enter),
                        list,
                        Ui.label(
                                target.map(path -> Texts.get("move.target", ValueFormats.path(path))),
                                StyleClasses.MUTED))
                .focus(list)
                .dismiss("dialog.cancel");
        UiAction move =
                new UiAction("move.verb", sheet.closing(() -> commands.move(items, target.get()))).keys("Enter");
        sheets.show(sheet.primary(move.within(list).button()));
    }
}
