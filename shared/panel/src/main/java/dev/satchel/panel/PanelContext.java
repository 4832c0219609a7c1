package dev.satchel.panel;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.Satchel;

/** What the window offers to a {@link Panel}. */
public interface PanelContext {
    /** Most of its methods do I/O, so call them off the JavaFX thread. */
    Satchel satchel();

    /**
     * Gives a component a say in the commits of the open transaction that the window shows, including those that a
     * command makes while the window is open. It runs off the JavaFX thread, so it must not read a control: keep what
     * it needs in a volatile field.
     */
    void enlist(CommitComponent component);
}
