package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.Sheets;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.desktop.window.ui.Ui;
import jakarta.inject.Inject;
import javafx.geometry.Pos;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;

/** Asks for a web address to download. */
final class AddressSheet {
    private final AddressViewModel model;
    private final Sheets sheets;

    @Inject
    AddressSheet(AddressViewModel model, Sheets sheets) {
        this.model = model;
        this.sheets = sheets;
    }

    void show() {
        TextField address = Ui.input(new TextField(), model.address(), "address.url.prompt");
        HBox folder = Ui.row(
                8,
                Ui.growing(
                        Ui.field("address.folder", Ui.input(new TextField(), model.folder(), "address.folder.prompt"))),
                new Action("address.choose", model::chooseFolder).button());
        folder.setAlignment(Pos.BOTTOM_LEFT);
        Sheet sheet = new Sheet(Texts.get("address.title"))
                .width(540)
                .text(Texts.get("address.text"))
                .content(
                        Ui.field("address.url", address),
                        folder,
                        Ui.field(
                                "address.checksum",
                                Ui.input(new TextField(), model.checksum(), "address.checksum.prompt")),
                        Tone.BAD.on(Ui.remark(model.fault(), Css.BANNER)))
                .focus(address)
                .dismiss("dialog.cancel");
        sheets.show(sheet.primary(new Action("address.verb", () -> model.start(sheet::close))
                .when(model.canStart())
                .button()));
    }
}
