package dev.satchel.desktop.window.session;

import javafx.beans.value.ObservableValue;

/** What the frame of the window needs to know of the transfers, for its title and before it closes. */
public interface TransferActivity {
    /** The unfinished transfers in a few words; empty if there are none. */
    ObservableValue<String> headline();

    /** Whether something would be delivered if the program went on running. */
    boolean isUnderWay();

    /** Whether an unfinished upload has no copy of its files. */
    boolean needsOriginals();
}
