package dev.satchel.desktop.window.gathering;

import atlantafx.base.theme.Styles;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.recovery.RecoveryControls;
import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.Shortcuts;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.desktop.window.ui.Ui;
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

/** The panel at the right. It leaves room for two parts that it knows nothing of: one on top, one above Commit. */
public final class GatheringView {
    private final GatheringViewModel model;
    private final RecoveryControls recovery;
    private final ChangeList changes;
    private final Shortcuts shortcuts;
    private final ObservableValue<TransactionInfo> transaction;
    private final List<MenuItem> waysOut;

    private final OpenTransactionsViewModel transactions;

    @Inject
    GatheringView(
            GatheringViewModel model,
            OpenTransactionsViewModel transactions,
            ChangeList changes,
            Shortcuts shortcuts,
            RecoveryControls recovery) {
        this.recovery = recovery;
        this.transactions = transactions;
        this.model = model;
        this.changes = changes;
        this.shortcuts = shortcuts;
        this.transaction = model.transaction().map(shown -> shown.orElse(null));
        this.waysOut = recovery.items(transaction);
    }

    public Region around(Node top, Node aboveCommit) {
        return Ui.styled(
                new VBox(
                        header(),
                        Ui.styled(new VBox(top, Ui.remark(transactions.elsewhere(), Css.CAPTION)), "dock-top"),
                        Ui.growing(changes.root()),
                        footer(aboveCommit)),
                "dock");
    }

    private Node header() {
        MenuButton chooser = Ui.styled(Ui.named(new MenuButton(), "gathering.chooser"), Styles.FLAT, "chooser");
        chooser.setMnemonicParsing(false);
        chooser.textProperty().bind(transactions.title());
        Ui.follow(transactions.choices(), choices -> fill(chooser, choices));
        Action undo = new Action("gathering.undo", Feather.ROTATE_CCW, model::undo)
                .when(model.canUndo())
                .keys("Shortcut+Z");
        Action redo = new Action("gathering.redo", Feather.ROTATE_CW, model::redo)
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

    private Button step(Action action, String key, ObservableValue<String> name) {
        return Ui.hinted(shortcuts.add(action).iconButton(), () -> Texts.get(key, name.getValue()));
    }

    private void fill(MenuButton chooser, List<OpenTransactionsViewModel.Choice> choices) {
        chooser.getItems().clear();
        for (OpenTransactionsViewModel.Choice choice : choices) {
            chooser.getItems()
                    .add(Ui.menuItem(
                            Texts.get("gathering.choice", choice.title(), choice.changes()),
                            () -> transactions.turnTo(choice.name())));
        }
        chooser.getItems()
                .addAll(
                        new SeparatorMenuItem(),
                        new Action("gathering.new", Feather.PLUS, transactions::startAnother).menuItem());
        chooser.getItems().addAll(waysOut);
    }

    private Node footer(Node aboveCommit) {
        Action commit = new Action("gathering.commit", Feather.SEND, model::commit)
                .when(model.canCommit())
                .keys("Shortcut+Enter");
        Action discard = new Action("gathering.discard", model::discard).when(model.canDiscard());
        Label total = Ui.label(model.total(), Css.HEADING);
        total.setId("gathering-total");
        return Ui.styled(
                new VBox(
                        Ui.shownWhen(
                                total.textProperty().isNotEmpty(),
                                Ui.row(8, total, Ui.spacer(), Ui.label(model.size(), Css.MUTED))),
                        recovery.custody("gathering", transaction),
                        aboveCommit,
                        Tone.WAITING.on(Ui.remark(model.forGood(), Css.BANNER)),
                        Ui.row(
                                8,
                                discard.button(),
                                Ui.growing(shortcuts.add(commit).button(Styles.ACCENT))),
                        Ui.styled(Ui.wrapped(Ui.label(Texts.get("gathering.promise"))), Css.CAPTION, Css.CENTRED)),
                "dock-footer");
    }
}
