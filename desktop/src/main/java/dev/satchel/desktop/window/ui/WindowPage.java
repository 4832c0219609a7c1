package dev.satchel.desktop.window.ui;

import jakarta.inject.Provider;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;

/**
 * An entry of the side bar.
 *
 * @param key names its text
 * @param view asked for once, when the page is first shown
 * @param badge is laid over its button
 */
public record WindowPage(
        String key,
        Ikon icon,
        Provider<? extends View> view,
        @Nullable Provider<Node> badge) {
    public static final String FILES = "page.files";
    public static final String OUTBOX = "page.outbox";
    public static final String HISTORY = "page.history";
    public static final String SUPPORT = "page.support";

    public WindowPage(String key, Ikon icon, Provider<? extends View> view) {
        this(key, icon, view, null);
    }
}
