package dev.satchel.desktop.window.shell;

import dev.satchel.desktop.window.session.PanelRegistry;
import dev.satchel.desktop.window.ui.NoticeBar;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.panel.Panel;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javafx.geometry.Insets;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/** The bar at the top, the pages at the side, panels at the right, and one page in the middle. */
final class MainView implements View {
    private final Map<String, View> views = new HashMap<>();
    private final StackPane middle = new StackPane();
    private final BorderPane root = new BorderPane();
    private final List<WindowPage> pages;
    private final PageNavigation navigation;

    @Inject
    MainView(
            TopBar top,
            SideBar side,
            PanelRegistry panels,
            List<WindowPage> pages,
            PageNavigation navigation,
            NoticeBar notices) {
        this.pages = pages;
        this.navigation = navigation;
        middle.setMinSize(0, 0);
        root.setTop(top.root());
        root.setLeft(side.root());
        root.setCenter(new StackPane(middle, notices.root()));
        root.setRight(new HBox(panels.create(Panel.Place.RIGHT_SIDE)));
        // The details under the files hold fields, which a notice must not cover.
        Ui.follow(
                navigation.page(),
                key -> StackPane.setMargin(
                        notices.root(), new Insets(0, 0, key.equals(WindowPage.FILES) ? 148 : 40, 0)));
        navigation.page().addListener((property, before, now) -> shown());
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        String key = navigation.page().get();
        View view = views.computeIfAbsent(key, this::make);
        views.forEach((other, made) -> made.root().setVisible(other.equals(key)));
        view.shown();
    }

    /** Creates a page ahead of time, so that switching to it does not stall. */
    void prepare(String key) {
        views.computeIfAbsent(key, this::make)
                .root()
                .setVisible(key.equals(navigation.page().get()));
    }

    private View make(String key) {
        View view = pages.stream()
                .filter(page -> page.key().equals(key))
                .findFirst()
                .orElseThrow()
                .view()
                .get();
        view.root().managedProperty().bind(view.root().visibleProperty());
        middle.getChildren().add(view.root());
        return view;
    }
}
