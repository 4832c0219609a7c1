package dev.satchel.desktop.window.ui;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.input.KeyEvent;

/** The shortcuts that work wherever the focus is, unless the focused control uses the keys itself. */
@Singleton
public final class Shortcuts {
    private final List<UiAction> actions = new ArrayList<>();

    @Inject
    Shortcuts() {}

    public UiAction add(UiAction action) {
        actions.add(action);
        return action;
    }

    public void handle(KeyEvent event) {
        List.copyOf(actions).forEach(action -> action.handle(event));
    }
}
