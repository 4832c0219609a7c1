package dev.satchel.desktop.window.ui;

import javafx.scene.layout.Region;

/** A part of the window. It is made on the JavaFX thread, and leaves all state and decisions to its view model. */
public interface View {
    Region root();

    /** Called each time that the user switches to the {@link WindowPage} that it fills. */
    default void shown() {}
}
