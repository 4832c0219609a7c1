package dev.satchel.panel;

import javafx.scene.Node;

/**
 * A part of the window. To add one, list it as a {@linkplain java.util.ServiceLoader service} of a jar in the home's
 * {@code extensions} folder.
 */
public interface Panel {
    /** Where a panel is shown. The panels of one place come one after another, Satchel's own first. */
    enum Place {
        /** The right end of the bar at the top. */
        TOP_BAR,
        /** The column at the right of every page. */
        RIGHT_SIDE,
        /** Above the list of the open transaction's changes. */
        ABOVE_CHANGES,
        /** Above the Commit button. */
        ABOVE_COMMIT,
        /** Under the table of files. */
        BELOW_FILES,
        /** In the strip under the table, while files are selected. */
        WITH_SELECTION,
        /** In that strip, while none is. */
        WITHOUT_SELECTION
    }

    default Place place() {
        return Place.ABOVE_COMMIT;
    }

    /** Makes its controls. Called once for each window, on the JavaFX thread, so it must do no I/O. */
    Node create(PanelContext context);
}
