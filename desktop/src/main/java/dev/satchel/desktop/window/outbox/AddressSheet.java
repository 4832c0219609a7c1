package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import jakarta.inject.Inject;
import javafx.geometry.Pos;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;

/** Asks for a web address to download. */
record AddressSheet(AddressViewModel model, SheetStack sheets) {

    @Inject
    AddressSheet {}

    void show() {
        TextField address = Ui.input(new TextField(), model.address(), "address.url.prompt");
        HBox folder = Ui.row(
                8,
                Ui.growing(
                        Ui.field("address.folder", Ui.input(new TextField(), model.folder(), "address.folder.prompt"))),
                new UiAction("address.choose", model::chooseFolder).button());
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
                        Ui.banner(ColorTone.BAD, model.fault()))
                .focus(address)
                .dismiss("dialog.cancel");
        sheets.show(sheet.primary(new UiAction("address.verb", () -> model.start(sheet::close))
                .when(model.canStart())
                .button()));
    }
}
