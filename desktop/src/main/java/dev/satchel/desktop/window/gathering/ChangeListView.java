package dev.satchel.desktop.window.gathering;

import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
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
final class ChangeListView implements View {

    private final OpenTransactionsViewModel transactions;
    private final ListView<ChangeRow> list;

    @Inject
    ChangeListView(GatheringViewModel model, OpenTransactionsViewModel transactions) {

        this.transactions = transactions;
        list = Ui.styled(Ui.list("gathering.list", model.rows(), 42), StyleClasses.PLAIN);
        list.setCellFactory(view -> new ChangeCell(model));
        list.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        list.setPlaceholder(EmptyState.of(Feather.PACKAGE, "gathering.empty"));
        BooleanBinding chosen = list.getSelectionModel().selectedItemProperty().isNotNull();
        UiAction takeOut = new UiAction("gathering.take-out", Feather.X, () -> model.takeOut(selected()))
                .when(chosen)
                .keys("Delete", "Backspace")
                .within(list);
        new UiAction("gathering.unfold", () -> model.toggle(selected().get(0)))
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
                .add(new UiAction("gathering.new", Feather.PLUS, () -> transactions.moveToNew(selected())).menuItem());
    }
}
