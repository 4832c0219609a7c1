package dev.satchel.desktop.window.outbox;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.recovery.RecoveryControls;
import dev.satchel.desktop.window.remedy.RemedyWorkflow;
import dev.satchel.desktop.window.session.DownloadStarter;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.MenuButton;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** A card for each transfer. */
public final class OutboxView implements View {
    private static final int MOST_CARDS = 40;

    private final Map<TransactionId, TransferCard> cards = new HashMap<>();
    private final VBox list = Ui.styled(new VBox(), "cards");

    private final VBox root;

    private final LimitViewModel limit;
    private final Function<TransactionId, TransferCard> newCard;

    @Inject
    OutboxView(
            OutboxViewModel model,
            LimitViewModel limit,
            TransferCommands commands,
            RemedyWorkflow remedies,
            DownloadStarter downloads,
            AddressSheet address,
            RecoveryControls recovery) {
        UiAction download = new UiAction("address.action", Feather.LINK, address::show).keys("Shortcut+L");
        this.limit = limit;
        this.newCard = id -> new TransferCard(model.transfer(id), commands, remedies, downloads, recovery);
        ObservableValue<Boolean> empty = model.order().map(List::isEmpty);
        root = new VBox(
                Ui.titleBar(WindowPage.OUTBOX, download.button(Styles.FLAT, StyleClasses.QUIET), limitMenu()),
                Ui.shownWhen(empty, Ui.growing(EmptyState.of(Feather.SEND, "outbox.empty"))),
                Ui.shownWhen(empty.map(none -> !none), Ui.scrolling(list)));
        download.within(root);
        Ui.follow(model.order(), this::show);
        // The page is disabled while a sheet covers it. That sheet may have been Settings, which can change the limit.
        root.disabledProperty().addListener((property, before, covered) -> limit.refresh());
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        limit.refresh();
        root.requestFocus();
    }

    private void show(List<TransactionId> order) {
        List<TransactionId> shown = order.subList(0, Math.min(MOST_CARDS, order.size()));
        cards.keySet().retainAll(shown);
        List<Node> nodes = new ArrayList<>();
        shown.forEach(id -> nodes.add(cards.computeIfAbsent(id, newCard).root()));
        if (shown.size() < order.size()) {
            nodes.add(Ui.label(Texts.get("outbox.more", order.size() - shown.size()), StyleClasses.MUTED));
        }
        list.getChildren().setAll(nodes);
    }

    private Node limitMenu() {
        MenuButton menu =
                Ui.rigid(Ui.styled(Ui.named(new MenuButton(), "limit.menu"), Styles.FLAT, StyleClasses.QUIET));
        menu.textProperty().bind(limit.text());
        menu.setGraphic(new FontIcon(Feather.SLIDERS));
        LimitViewModel.USUAL.forEach(
                usual -> menu.getItems().add(Ui.menuItem(LimitViewModel.wordsFor(usual), () -> limit.choose(usual))));
        menu.getItems().add(new UiAction("limit.other", limit::askForOther).menuItem());
        return menu;
    }
}
