package dev.satchel.desktop.window.gathering;

import atlantafx.base.theme.Styles;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.recovery.RecoveryControls;
import dev.satchel.desktop.window.session.PanelRegistry;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Shortcuts;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.panel.Panel;
import jakarta.inject.Inject;
import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The panel at the right, which shows the open transaction. Other panels go above its list and above Commit. */
public final class GatheringView {
    private final GatheringViewModel model;
    private final RecoveryControls recovery;
    private final ChangeListView changes;
    private final Shortcuts shortcuts;
    private final PanelRegistry panels;
    private final ObservableValue<TransactionInfo> transaction;
    private final List<MenuItem> recoveryItems;

    private final OpenTransactionsViewModel transactions;

    @Inject
    GatheringView(
            GatheringViewModel model,
            OpenTransactionsViewModel transactions,
            ChangeListView changes,
            Shortcuts shortcuts,
            PanelRegistry panels,
            RecoveryControls recovery) {
        this.panels = panels;
        this.recovery = recovery;
        this.transactions = transactions;
        this.model = model;
        this.changes = changes;
        this.shortcuts = shortcuts;
        this.transaction = model.transaction().map(shown -> shown.orElse(null));
        this.recoveryItems = recovery.items(transaction);
    }

    public Region create() {
        VBox top = Ui.styled(new VBox(panels.create(Panel.Place.ABOVE_CHANGES)), "dock-top");
        top.getChildren().add(Ui.remark(transactions.elsewhere(), StyleClasses.CAPTION));
        VBox dock = Ui.styled(new VBox(header(), top, Ui.growing(changes.root()), footer()), "dock");
        // In a low window the list gives way, as tall panels would otherwise push the whole window out of its frame.
        changes.root().setMinHeight(0);
        dock.setMinHeight(0);
        return dock;
    }

    private Node header() {
        MenuButton chooser = Ui.styled(Ui.named(new MenuButton(), "gathering.chooser"), Styles.FLAT, "chooser");
        chooser.setMnemonicParsing(false);
        chooser.disableProperty().bind(model.committing());
        chooser.textProperty().bind(transactions.title());
        Ui.follow(transactions.choices(), choices -> fill(chooser, choices));
        UiAction undo = new UiAction("gathering.undo", Feather.ROTATE_CCW, model::undo)
                .when(model.canUndo())
                .keys("Shortcut+Z");
        UiAction redo = new UiAction("gathering.redo", Feather.ROTATE_CW, model::redo)
                .when(model.canRedo())
                .keys("Shortcut+Shift+Z", "Shortcut+Y");
        return Ui.styled(
                Ui.row(
                        0,
                        chooser,
                        Ui.spacer(),
                        step(undo, "gathering.undo.step", model.undoName()),
                        step(redo, "gathering.redo.step", model.redoName())),
                "dock-header");
    }

    private Button step(UiAction action, String key, ObservableValue<String> name) {
        return Ui.hinted(shortcuts.add(action).iconButton(), () -> Texts.get(key, name.getValue()));
    }

    private void fill(MenuButton chooser, List<OpenTransactionsViewModel.Choice> choices) {
        chooser.getItems().clear();
        for (OpenTransactionsViewModel.Choice choice : choices) {
            chooser.getItems()
                    .add(Ui.menuItem(
                            Texts.get("gathering.choice", choice.title(), choice.changes()),
                            () -> transactions.switchTo(choice.name())));
        }
        chooser.getItems()
                .addAll(
                        new SeparatorMenuItem(),
                        new UiAction("gathering.new", Feather.PLUS, transactions::startAnother).menuItem());
        chooser.getItems().addAll(recoveryItems);
    }

    private Node footer() {
        UiAction commit = new UiAction("gathering.commit", Feather.SEND, model::commit)
                .when(model.canCommit())
                .keys("Shortcut+Enter");
        UiAction discard = new UiAction("gathering.discard", model::discard).when(model.canDiscard());
        VBox aboveCommit = new VBox(10, panels.create(Panel.Place.ABOVE_COMMIT));
        aboveCommit.setMinHeight(Region.USE_PREF_SIZE);
        Label total = Ui.label(model.total(), StyleClasses.HEADING);
        total.setId("gathering-total");
        return Ui.styled(
                new VBox(
                        Ui.shownWhen(
                                total.textProperty().isNotEmpty(),
                                Ui.row(8, total, Ui.spacer(), Ui.label(model.size(), StyleClasses.MUTED))),
                        recovery.custody("gathering", transaction),
                        aboveCommit,
                        Ui.banner(ColorTone.WAITING, model.irreversible()),
                        Ui.row(
                                8,
                                discard.button(),
                                Ui.growing(shortcuts.add(commit).button(Styles.ACCENT))),
                        Ui.styled(
                                Ui.paragraph(Texts.get("gathering.promise")),
                                StyleClasses.CAPTION,
                                StyleClasses.CENTRED)),
                "dock-footer");
    }
}
