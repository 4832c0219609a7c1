package dev.satchel.desktop.window.theme;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import atlantafx.base.theme.Styles;
import atlantafx.base.theme.Theme;
import atlantafx.base.theme.Tweaks;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import javafx.application.Application;
import javafx.scene.control.MenuButton;
import javafx.scene.control.RadioMenuItem;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.Region;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The menu that chooses light or dark. It also puts the theme on the window. */
public final class ThemeSwitch implements View {
    private final MenuButton menu = Ui.styled(
            Ui.named(new MenuButton(), "theme.menu"),
            Styles.BUTTON_ICON,
            Styles.FLAT,
            Tweaks.NO_ARROW,
            StyleClasses.QUIET);

    @Inject
    ThemeSwitch(WindowAppearance appearance) {
        Ui.hinted(menu, () -> Texts.get("theme.menu"));
        ToggleGroup group = new ToggleGroup();
        for (WindowAppearance.Choice choice : WindowAppearance.Choice.values()) {
            RadioMenuItem item = new RadioMenuItem(Texts.of("theme", choice));
            item.setToggleGroup(group);
            item.setOnAction(event -> appearance.choose(choice));
            Ui.follow(appearance.choice(), chosen -> item.setSelected(chosen == choice));
            menu.getItems().add(item);
        }
        Ui.follow(appearance.dark(), dark -> {
            menu.setGraphic(new FontIcon(dark ? Feather.MOON : Feather.SUN));
            Theme theme = dark ? new PrimerDark() : new PrimerLight();
            Application.setUserAgentStylesheet(theme.getUserAgentStylesheetBSS());
        });
    }

    @Override
    public Region root() {
        return menu;
    }
}
