package dev.satchel.desktop.window.support;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.FileDrops;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Inject;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The Support page. */
public final class SupportView implements View {
    private final RecordsViewModel records;
    private final SheetStack sheets;
    private final TabPane tabs;
    private final VBox root;

    @Inject
    SupportView(
            RecordsViewModel records,
            TransactionsView transactions,
            DossierView dossier,
            DoctorView doctor,
            UploadsView uploads,
            SheetStack sheets) {
        this.records = records;
        this.sheets = sheets;
        Tab journal = Ui.tab("support.transactions", new StackPane(transactions.root(), dossier.root()));
        Tab checkUp = Ui.tab("support.doctor", doctor.root());
        doctor.whileShown(checkUp.selectedProperty());
        tabs = Ui.growing(Ui.styled(Ui.named(new TabPane(journal, checkUp), "support.sections"), "support-tabs"));
        uploads.joinWhenOffered(tabs);
        new UiAction("support.search", () -> {
                    tabs.getSelectionModel().select(journal);
                    transactions.search();
                })
                .keys("Shortcut+F")
                .within(tabs);
        root = new VBox(bar(), origin(), tabs);
        FileDrops.accept(root, () -> true, files -> records.openBundle(files.get(0)));
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        tabs.requestFocus();
    }

    private Node bar() {
        return Ui.titleBar(
                WindowPage.SUPPORT,
                Ui.shownWhen(records.saving(), Ui.label(Texts.get("bundle.saving"), StyleClasses.MUTED)),
                new UiAction("bundle.open", Feather.FOLDER, records::chooseBundle).button(),
                new UiAction("bundle.save", Feather.PACKAGE, this::askHowToSave)
                        .when(Bindings.createBooleanBinding(
                                () -> records.records().get().isLive()
                                        && !records.saving().get(),
                                records.records(),
                                records.saving()))
                        .button());
    }

    private Node origin() {
        HBox banner = Ui.row(
                10,
                Ui.styled(new FontIcon(Feather.LOCK), StyleClasses.TONED),
                Ui.growing(Ui.paragraph(records.origin())),
                new UiAction("bundle.close", records::closeBundle).button(Styles.SMALL));
        return Ui.shownWhen(
                records.live().map(live -> !live),
                ColorTone.BUSY.on(Ui.styled(banner, StyleClasses.BANNER, StyleClasses.FLUSH)));
    }

    private void askHowToSave() {
        CheckBox mask = Ui.named(new CheckBox(Texts.get("bundle.mask")), "bundle.mask");
        Sheet sheet = new Sheet(Texts.get("bundle.save.title"))
                .text(Texts.get("bundle.save.text"))
                .content(mask, Ui.paragraph(Texts.get("bundle.mask.text"), StyleClasses.CAPTION))
                .dismiss("dialog.cancel");
        sheets.show(sheet.primary(
                new UiAction("bundle.save.verb", sheet.closing(() -> records.saveBundle(mask.isSelected()))).button()));
    }
}
