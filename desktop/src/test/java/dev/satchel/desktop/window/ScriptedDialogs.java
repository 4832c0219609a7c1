package dev.satchel.desktop.window;

import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.protocol.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;

/** Dialogs that agree to everything, answer with what the test has lined up, and remember what was said. */
public final class ScriptedDialogs implements Dialogs {
    private final Queue<String> answers = new ArrayDeque<>();
    private final List<String> said = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();

    public void willAnswer(String answer) {
        answers.add(answer);
    }

    /** Each confirmation, message and notice so far. */
    public List<String> said() {
        return said;
    }

    /** A problem that is left here fails the test. */
    public List<Problem> problems() {
        return problems;
    }

    @Override
    public void confirm(String title, String text, String verb, Runnable agreed) {
        inform(title, text);
        agreed.run();
    }

    @Override
    public void ask(String title, String label, String initial, String verb, Consumer<String> answered) {
        answered.accept(answers.remove());
    }

    @Override
    public void askSecret(String title, String label, String verb, Consumer<String> answered) {
        answered.accept(answers.remove());
    }

    /** Takes the option whose words hold the next answer. */
    @Override
    public <T> void choose(String title, String text, Map<T, String> options, Consumer<T> chosen) {
        String answer = answers.remove();
        chosen.accept(options.keySet().stream()
                .filter(option -> options.get(option).contains(answer))
                .findFirst()
                .orElseThrow());
    }

    @Override
    public void inform(String title, String text) {
        said.add(title + " " + text);
    }

    @Override
    public void inform(String title, String text, String verb, Runnable chosen) {
        confirm(title, text, verb, chosen);
    }

    @Override
    public Runnable busy(String title, Runnable stop) {
        return stop;
    }

    @Override
    public void problem(Problem problem) {
        problems.add(problem);
    }

    @Override
    public void notice(ColorTone tone, String text) {
        said.add(text);
    }
}
