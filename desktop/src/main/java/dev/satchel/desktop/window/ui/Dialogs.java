package dev.satchel.desktop.window.ui;

import dev.satchel.protocol.Problem;
import java.util.Map;
import java.util.function.Consumer;

/** How a view model speaks to the user. No call blocks, and a callback runs only if the user agrees. */
public interface Dialogs {
    /** Asks before something that cannot be taken back. {@code verb} labels the button that does it. */
    void confirm(String title, String text, String verb, Runnable agreed);

    /** Asks for one line of text that is not blank. */
    void ask(String title, String label, String initial, String verb, Consumer<String> answered);

    /** As {@link #ask}, without showing what is typed. */
    void askSecret(String title, String label, String verb, Consumer<String> answered);

    /** Asks for one of a few things, each given with its words. */
    <T> void choose(String title, String text, Map<T, String> options, Consumer<T> chosen);

    void inform(String title, String text);

    /** As {@link #inform}, with a second button, labelled {@code verb}, that does something harmless. */
    void inform(String title, String text, String verb, Runnable chosen);

    /** Covers the window during long work, and returns what uncovers it. Any uncovering runs {@code stop}. */
    Runnable busy(String title, Runnable stop);

    void problem(Problem problem);

    /** Shows a short notice that goes away by itself and does not take the focus. */
    void notice(ColorTone tone, String text);
}
