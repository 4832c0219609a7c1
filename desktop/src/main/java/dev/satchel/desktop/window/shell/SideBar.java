package dev.satchel.desktop.window.shell;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Shortcuts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.List;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/** A button for each page, and under them the tools. */
final class SideBar implements View {
    private final VBox root = Ui.styled(new VBox(), "side-bar");

    @Inject
    SideBar(List<WindowPage> pages, List<UiAction> tools, PageNavigation navigation, Shortcuts shortcuts) {
        for (WindowPage page : pages) {
            UiAction show = new UiAction(page.key(), page.icon(), () -> navigation.show(page.key()))
                    .keys("Shortcut+" + (pages.indexOf(page) + 1));
            Button button = shortcuts.add(show).button(Styles.FLAT, "page-button");
            PseudoClass current = PseudoClass.getPseudoClass("current");
            Ui.follow(navigation.page(), key -> button.pseudoClassStateChanged(current, key.equals(page.key())));
            Provider<Node> badge = page.badge();
            root.getChildren().add(badge == null ? button : new StackPane(button, badge.get()));
        }
        root.getChildren().add(Ui.spacer());
        tools.forEach(tool -> root.getChildren().add(shortcuts.add(tool).button(Styles.FLAT, "page-button")));
    }

    @Override
    public Region root() {
        return root;
    }
}
