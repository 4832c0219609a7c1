package dev.satchel.desktop.window.ui;

/** A feature that reacts when the window opens, gets the focus or closes. Called on the JavaFX thread. */
public interface WindowListener {
    default void shown() {}

    /** The user has come back from another program, where a command or the system may have changed things. */
    default void focused() {}

    default void hiding() {}
}
