package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.Page;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** A card for each transfer. */
public final class OutboxView implements View {
    private static final int MOST_CARDS = 40;

    private final Map<TransactionId, TransferCard> cards = new HashMap<>();
    private final VBox list = Ui.styled(new VBox(), "cards");
    private final OutboxViewModel model;
    private final VBox root;

    @Inject
    OutboxView(OutboxViewModel model) {
        this.model = model;
        ObservableValue<Boolean> empty = model.order().map(List::isEmpty);
        root = new VBox(
                Ui.styled(Ui.row(8, Ui.label(Texts.get(Page.OUTBOX), Css.TITLE), Ui.spacer()), Css.BAR),
                Ui.shownWhen(empty, Ui.growing(EmptyState.of(Feather.SEND, "outbox.empty"))),
                Ui.shownWhen(empty.map(none -> !none), Ui.scrolling(list)));
        Ui.follow(model.order(), this::show);
    }

    @Override
    public Region root() {
        return root;
    }

    private void show(List<TransactionId> order) {
        List<TransactionId> shown = order.subList(0, Math.min(MOST_CARDS, order.size()));
        cards.keySet().retainAll(shown);
        List<Node> nodes = new ArrayList<>();
        shown.forEach(id -> nodes.add(cards.computeIfAbsent(id, this::newCard).root()));
        if (shown.size() < order.size()) {
            nodes.add(Ui.label(Texts.get("outbox.more", order.size() - shown.size()), Css.MUTED));
        }
        list.getChildren().setAll(nodes);
    }

    private TransferCard newCard(TransactionId id) {
        return new TransferCard(id, model, info -> model.resume(info.id()));
    }
}
