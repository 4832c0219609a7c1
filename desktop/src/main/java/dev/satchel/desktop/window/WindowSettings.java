package dev.satchel.desktop.window;

import dev.satchel.desktop.window.connect.FirstStart;
import dev.satchel.desktop.window.theme.WindowAppearance;
import dev.satchel.storage.settings.Setting;
import java.util.List;

/** The window's keys in the settings file. Loading this class does not start JavaFX. */
public final class WindowSettings {
    public static final List<Setting<?>> ALL = List.of(WindowAppearance.SETTING, FirstStart.WELCOMED);

    private WindowSettings() {}
}
