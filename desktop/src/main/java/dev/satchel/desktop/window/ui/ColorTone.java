package dev.satchel.desktop.window.ui;

import java.util.Locale;
import javafx.css.PseudoClass;
import javafx.scene.Node;

/** What a colour means. The theme gives the colour. */
public enum ColorTone {
    NEUTRAL,
    BUSY,
    GOOD,
    WAITING,
    BAD;

    /** Gives {@code node} and what is in it this tone, in place of any other. */
    public <N extends Node> N on(N node) {
        for (ColorTone tone : values()) {
            String name = "tone-" + tone.name().toLowerCase(Locale.ROOT);
            node.pseudoClassStateChanged(PseudoClass.getPseudoClass(name), tone == this);
        }
        return node;
    }
}
