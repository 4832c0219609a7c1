package dev.satchel.desktop.window.support;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuButton;
import javafx.scene.control.TextField;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The filters over the list of transactions. A click or Enter opens one in its place. */
final class TransactionsView implements View {
    private final TransactionsViewModel model;
    private final DossierViewModel dossier;
    private final TextField search = Ui.growing(Ui.named(new TextField(), "support.search"));
    private final VBox root;

    @Inject
    TransactionsView(TransactionsViewModel model, DossierViewModel dossier) {
        this.model = model;
        this.dossier = dossier;
        Ui.input(search, model.text(), "support.search.prompt");
        MenuButton export = SupportControls.exportMenu("support.export", model::export);
        export.disableProperty().bind(model.rows().map(List::isEmpty));
        ListView<TransactionInfo> list = list();
        root = new VBox(
                SupportControls.toolRow(
                        search, choice("support.states", model.states()), choice("support.age", model.age()), export),
                list);

        Ui.shownWhen(dossier.dossier().map(Optional::isEmpty), root)
                .visibleProperty()
                .addListener((property, before, shown) -> {
                    if (shown) {
                        list.requestFocus();
                    }
                });
    }

    @Override
    public Region root() {
        return root;
    }

    void search() {
        dossier.close();
        search.requestFocus();
    }

    private ListView<TransactionInfo> list() {
        ListView<TransactionInfo> list =
                Ui.styled(SupportControls.list("support.list", model.rows(), SupportText::of), "opening");
        Runnable open = () -> Optional.ofNullable(list.getSelectionModel().getSelectedItem())
                .or(() -> Optional.ofNullable(list.getFocusModel().getFocusedItem()))
                .ifPresent(info -> dossier.open(info.id()));
        new UiAction("files.open", open).keys("Enter").within(list);
        list.setOnMouseClicked(event -> {
            if (event.getButton() == MouseButton.PRIMARY
                    && isInRow(event.getPickResult().getIntersectedNode())) {
                open.run();
            }
        });
        Ui.follow(
                model.emptyReason(),
                reason -> list.setPlaceholder(
                        switch (reason) {
                            case LOADING -> Ui.label(Texts.get("files.loading"), StyleClasses.MUTED);
                            case NONE -> EmptyState.of(Feather.LIFE_BUOY, "support.empty");
                            case NO_MATCH ->
                                EmptyState.of(
                                        Feather.SEARCH,
                                        "support.no-match",
                                        new UiAction("support.clear", model::clearFilters).button());
                        }));
        return list;
    }

    private static boolean isInRow(@Nullable Node node) {
        return node instanceof ListCell<?> cell ? !cell.isEmpty() : node != null && isInRow(node.getParent());
    }

    private static <E extends Enum<E>> Node choice(String key, ObjectProperty<E> value) {
        MenuButton menu = Ui.rigid(Ui.named(new MenuButton(), key));
        menu.textProperty().bind(value.map(chosen -> Texts.of(key, chosen)));
        menu.accessibleTextProperty()
                .bind(menu.textProperty().map(text -> Texts.get("metadata.pair", Texts.get(key), text)));
        for (E option : value.get().getDeclaringClass().getEnumConstants()) {
            menu.getItems().add(Ui.menuItem(Texts.of(key, option), () -> value.set(option)));
        }
        return menu;
    }
}
