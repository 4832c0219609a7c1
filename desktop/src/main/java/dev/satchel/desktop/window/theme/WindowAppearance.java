package dev.satchel.desktop.window.theme;

import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.WindowListener;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;

/** Whether the window is light or dark: as the user chose, or else as the system is. Its constructor does I/O. */
@Singleton
public final class WindowAppearance implements WindowListener {
    public enum Choice {
        SYSTEM,
        LIGHT,
        DARK
    }

    public static final Setting<Choice> SETTING = new Setting<>(
            "window.theme",
            "system",
            text -> Stream.of(Choice.values())
                    .filter(choice -> choice.name().equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("system, light or dark")));

    private final SettingsFile settings;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final ObjectProperty<Choice> choice;
    private final BooleanProperty dark;

    @Inject
    WindowAppearance(SettingsFile settings, BackgroundTasks background) {
        this.settings = settings;
        this.background = background;
        this.loads = background.latest();
        choice = new SimpleObjectProperty<>(settings.get(SETTING));
        dark = new SimpleBooleanProperty(isDark(choice.get()));
    }

    public ReadOnlyObjectProperty<Choice> choice() {
        return choice;
    }

    public ReadOnlyBooleanProperty dark() {
        return dark;
    }

    public void choose(Choice wanted) {
        choice.set(wanted);
        background.run(() -> settings.set(SETTING, wanted.name().toLowerCase(Locale.ROOT)));
        refresh();
    }

    @Override
    public void focused() {
        refresh();
    }

    private void refresh() {
        Choice chosen = choice.get();
        loads.load(cancellation -> isDark(chosen), dark::set);
    }

    private static boolean isDark(Choice choice) {
        return choice == Choice.SYSTEM ? SystemAppearance.isDark() : choice == Choice.DARK;
    }
}
