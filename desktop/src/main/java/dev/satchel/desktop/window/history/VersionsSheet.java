package dev.satchel.desktop.window.history;

import dev.satchel.client.FileVersion;
import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.Sheets;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.desktop.window.ui.Ui;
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
public final class VersionsSheet {
    private final Provider<VersionsViewModel> models;
    private final Sheets sheets;

    @Inject
    VersionsSheet(Provider<VersionsViewModel> models, Sheets sheets) {
        this.models = models;
        this.sheets = sheets;
    }

    public void show(RemotePath path) {
        VersionsViewModel model = models.get();
        model.begin(path);
        ListView<FileVersion> list = Ui.list("versions.list", model.versions(), 52, version -> draw(version, model));
        list.setPrefHeight(270);
        list.setPlaceholder(Ui.styled(Ui.remark(model.absence(), Css.MUTED), Css.CENTRED));
        ReadOnlyObjectProperty<FileVersion> chosen = list.getSelectionModel().selectedItemProperty();
        Sheet sheet = new Sheet(Texts.get("versions.title", Formats.name(path)))
                .width(560)
                .content(list)
                .focus(list)
                .onClose(model::end)
                .dismiss("dialog.close");
        Action download = new Action("versions.download", sheet.closing(() -> model.download(chosen.get())))
                .when(chosen.isNotNull());
        Action restore = new Action("versions.restore", sheet.closing(() -> model.restore(chosen.get())))
                .when(list.getSelectionModel().selectedIndexProperty().greaterThan(0));
        sheets.show(sheet.button(download.button()).primary(restore.button()));
    }

    private static Region draw(FileVersion version, VersionsViewModel model) {
        VBox words = Ui.growing(new VBox(
                2,
                Ui.label(HistoryViewModel.titleOf(version.commit())),
                Ui.label(HistoryViewModel.bylineOf(version.commit()), Css.CAPTION)));
        words.setAlignment(Pos.CENTER_LEFT);
        Label chip = model.versions().get().indexOf(version) == 0
                ? Tone.GOOD.on(Ui.label(Texts.get("versions.current"), Css.CHIP))
                : Ui.label(
                        Texts.get(
                                "history.revision",
                                String.valueOf(version.commit().revision())),
                        Css.CHIP);
        return Ui.row(10, words, Ui.rigid(Ui.label(Formats.size(version.entry().size()), Css.CAPTION)), Ui.rigid(chip));
    }
}
