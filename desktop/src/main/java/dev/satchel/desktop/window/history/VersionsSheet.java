package dev.satchel.desktop.window.history;

import dev.satchel.client.FileVersion;
import dev.satchel.desktop.window.ui.ColorTone;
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
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** Lists the versions of a file, to restore or download one. */
public record VersionsSheet(Provider<VersionsViewModel> models, SheetStack sheets) {

    @Inject
    public VersionsSheet {}

    public void show(RemotePath path) {
        VersionsViewModel model = models.get();
        model.begin(path);
        ListView<FileVersion> list = Ui.list("versions.list", model.versions(), 52, version -> draw(version, model));
        list.setPrefHeight(270);
        list.setPlaceholder(Ui.styled(Ui.remark(model.absence(), StyleClasses.MUTED), StyleClasses.CENTRED));
        ReadOnlyObjectProperty<FileVersion> chosen = list.getSelectionModel().selectedItemProperty();
        Sheet sheet = new Sheet(Texts.get("versions.title", ValueFormats.name(path)))
                .width(560)
                .content(list)
                .focus(list)
                .onClose(model::end)
                .dismiss("dialog.close");
        UiAction download = new UiAction("versions.download", sheet.closing(() -> model.download(chosen.get())))
                .when(chosen.isNotNull());
        UiAction restore = new UiAction("versions.restore", sheet.closing(() -> model.restore(chosen.get())))
                .when(list.getSelectionModel().selectedIndexProperty().greaterThan(0));
        sheets.show(sheet.button(download.button()).primary(restore.button()));
    }

    private static Region draw(FileVersion version, VersionsViewModel model) {
        VBox words = Ui.growing(new VBox(
                2,
                Ui.label(HistoryViewModel.titleOf(version.commit())),
                Ui.label(HistoryViewModel.bylineOf(version.commit()), StyleClasses.CAPTION)));
        words.setAlignment(Pos.CENTER_LEFT);
        Label chip = model.versions().get().indexOf(version) == 0
                ? ColorTone.GOOD.on(Ui.label(Texts.get("versions.current"), StyleClasses.CHIP))
                : Ui.label(
                        Texts.get(
                                "history.revision",
                                String.valueOf(version.commit().revision())),
                        StyleClasses.CHIP);
        return Ui.row(
                10,
                words,
                Ui.rigid(Ui.label(ValueFormats.size(version.entry().size()), StyleClasses.CAPTION)),
                Ui.rigid(chip));
    }
}
