package dev.satchel.desktop.window.gathering;

import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import java.util.List;
import javafx.beans.binding.BooleanBinding;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.ListView;
import javafx.scene.control.Menu;
import javafx.scene.control.SelectionMode;
import javafx.scene.layout.Region;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The lines of the open transaction, with what can be done to them. */
final class ChangeList implements View {

    private final OpenTransactionsViewModel transactions;
    private final ListView<ChangeRow> list;

    @Inject
    ChangeList(GatheringViewModel model, OpenTransactionsViewModel transactions) {

        this.transactions = transactions;
        list = Ui.styled(Ui.list("gathering.list", model.rows(), 42), Css.PLAIN);
        list.setCellFactory(view -> new ChangeCell(model));
        list.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        list.setPlaceholder(EmptyState.of(Feather.PACKAGE, "gathering.empty"));
        BooleanBinding chosen = list.getSelectionModel().selectedItemProperty().isNotNull();
        Action takeOut = new Action("gathering.take-out", Feather.X, () -> model.takeOut(selected()))
                .when(chosen)
                .keys("Delete", "Backspace")
                .within(list);
        new Action("gathering.unfold", () -> model.toggle(selected().get(0)))
                .when(chosen)
                .keys("Enter", "Right", "Left")
                .within(list);
        Menu move = new Menu(Texts.get("gathering.move"), new FontIcon(Feather.CORNER_UP_RIGHT));
        move.setId("gathering-move");
        move.disableProperty().bind(chosen.not());
        // An empty menu cannot be opened.
        fill(move);
        ContextMenu menu = new ContextMenu(takeOut.menuItem(), move);
        menu.setOnShowing(event -> fill(move));
        list.setContextMenu(menu);
    }

    @Override
    public Region root() {
        return list;
    }

    private List<ChangeRow> selected() {
        return List.copyOf(list.getSelectionModel().getSelectedItems());
    }

    private void fill(Menu move) {
        move.getItems().clear();
        transactions
                .others()
                .forEach(other -> move.getItems()
                        .add(Ui.menuItem(other.title(), () -> transactions.moveTo(other.name(), selected()))));
        move.getItems()
                .add(new Action("gathering.new", Feather.PLUS, () -> transactions.moveToNew(selected())).menuItem());
    }
}
