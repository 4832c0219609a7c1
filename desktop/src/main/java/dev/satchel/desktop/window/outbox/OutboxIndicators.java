package dev.satchel.desktop.window.outbox;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Inject;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;

/** Shows the state of the outbox on every page. */
public record OutboxIndicators(OutboxViewModel outbox, PageNavigation navigation) {
    @Inject
    public OutboxIndicators {}

    /** The outbox in a few words, for the bar at the top. */
    public Node summary() {
        Button button = Ui.rigid(Ui.styled(new Button(), Styles.FLAT, "summary"));
        button.setId("outbox-summary");
        button.setOnAction(event -> navigation.show(WindowPage.OUTBOX));
        Ui.follow(outbox.summary(), summary -> summary.tone().on(button).setText(summary.text()));
        return Ui.shownWhen(button.textProperty().isNotEmpty(), button);
    }

    /** How many transfers are unfinished, for the corner of the page's button. */
    public Node badge() {
        Label badge = Ui.label("", "badge");
        badge.setMouseTransparent(true);
        StackPane.setAlignment(badge, Pos.TOP_RIGHT);
        StackPane.setMargin(badge, new Insets(4, 8, 0, 0));
        Ui.follow(outbox.summary(), summary -> {
            summary.tone().on(badge).setText(Texts.get("gathering.number", summary.count()));
            badge.setVisible(summary.count() > 0);
        });
        return badge;
    }
}
