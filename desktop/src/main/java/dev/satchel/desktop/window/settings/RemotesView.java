package dev.satchel.desktop.window.settings;

import atlantafx.base.theme.Styles;
import atlantafx.base.theme.Tweaks;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.MenuButton;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** A card for each remote, with a menu of what can be done to it. */
final class RemotesView implements View {
    private final RemotesViewModel model;
    private final VBox root = new VBox(8);

    @Inject
    RemotesView(RemotesViewModel model) {
        this.model = model;
        Ui.follow(
                model.rows(),
                rows -> root.getChildren().setAll(rows.stream().map(this::card).toList()));
        // A sheet over this one, such as a sign-in, has closed.
        root.disabledProperty().addListener((property, before, covered) -> {
            if (!covered) {
                model.load();
            }
        });
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        model.load();
    }

    Button addButton() {
        return new UiAction("remotes.add", Feather.PLUS, model::add).button();
    }

    private Node card(RemotesViewModel.Row row) {
        RemoteAddress address = row.remote().address();
        VBox words = new VBox(
                2,
                Ui.label(row.title(), StyleClasses.HEADING),
                Ui.label(
                        address.isEmbedded() ? Texts.get("remotes.embedded") : address.toString(),
                        StyleClasses.CAPTION));
        if (!address.isEmbedded()) {
            words.getChildren().add(Ui.paragraph(row.details(), StyleClasses.CAPTION));
        }
        if (row.signsIn()) {
            String trust = row.isEncrypted()
                    ? (row.pinned() ? Texts.get("remotes.pinned") : "")
                    : (row.plain() ? Texts.get("remotes.plain") : "");
            words.getChildren()
                    .add(Ui.paragraph(Texts.of("remotes.secret", row.secret()) + " " + trust, StyleClasses.CAPTION));
        }
        Button use = new UiAction("remotes.use", () -> model.use(row)).button(Styles.SMALL);
        use.setAccessibleText(Texts.get("remotes.use.named", row.title()));
        MenuButton menu = menu(row);
        menu.setVisible(!address.isEmbedded());
        return Ui.styled(
                Ui.row(
                        10,
                        Ui.styled(new FontIcon(address.isEmbedded() ? Feather.MONITOR : Feather.SERVER), "file-icon"),
                        Ui.growing(words),
                        row.inUse()
                                ? ColorTone.BUSY.on(Ui.rigid(Ui.label(Texts.get("remotes.in-use"), StyleClasses.CHIP)))
                                : use,
                        menu),
                StyleClasses.CARD,
                "remote-card");
    }

    private MenuButton menu(RemotesViewModel.Row row) {
        MenuButton menu = Ui.styled(
                new MenuButton(null, new FontIcon(Feather.MORE_HORIZONTAL)),
                Styles.BUTTON_ICON,
                Styles.FLAT,
                Tweaks.NO_ARROW,
                StyleClasses.QUIET);
        menu.setAccessibleText(Texts.get("remotes.menu", row.title()));
        offer(menu, row.signsIn(), "remotes.sign-in", () -> model.signIn(row));
        offer(menu, row.secret() != Remotes.SecretPlace.NOWHERE, "remotes.sign-out", () -> model.signOut(row));
        offer(menu, row.isEncrypted(), "remotes.pin", () -> model.pin(row));
        offer(menu, row.isEncrypted() && row.pinned(), "remotes.unpin", () -> model.unpin(row));
        offer(menu, !row.isEncrypted() && row.plain(), "remotes.forbid-plain", () -> model.forbidPlain(row));
        offer(menu, true, "recovery.correct", () -> model.correctAddress(row));
        offer(menu, true, "remotes.remove", () -> model.remove(row));
        return Ui.rigid(menu);
    }

    private static void offer(MenuButton menu, boolean applies, String key, Runnable effect) {
        if (applies) {
            menu.getItems().add(new UiAction(key, effect).menuItem());
        }
    }
}
