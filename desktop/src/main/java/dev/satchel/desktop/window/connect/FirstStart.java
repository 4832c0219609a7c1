package dev.satchel.desktop.window.connect;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;

/** Whether this home has never been used. Its constructor does I/O. */
@Singleton
public final class FirstStart {
    public static final Setting<Boolean> WELCOMED = Setting.flag("window.welcomed", false);

    private final SettingsFile settings;
    private final BackgroundTasks background;
    private final boolean now;

    @Inject
    FirstStart(SettingsFile settings, Satchel satchel, RemoteAddress remote, BackgroundTasks background) {
        this.settings = settings;
        this.background = background;
        now = !settings.get(WELCOMED)
                && remote.isEmbedded()
                && satchel.remotes().list().size() == 1
                && satchel.inspector().all(1).isEmpty();
    }

    boolean isNow() {
        return now;
    }

    void markWelcomed() {
        background.runInOrder(() -> settings.set(WELCOMED, "true"), () -> {});
    }
}
