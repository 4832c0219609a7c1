package dev.satchel.desktop.window.remedy;

import dev.satchel.desktop.window.ui.Texts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** Questions that are put to the user one at a time, where one answer can stand for the rest. */
final class QuestionSequence<Q, A> {
    private final List<Q> all;
    private final Consumer<Map<Q, A>> finished;
    private final Map<Q, A> answers = new LinkedHashMap<>();
    private final ObjectProperty<Q> current;
    private final BooleanProperty forAll = new SimpleBooleanProperty();

    /** {@code all} is not empty, and holds nothing twice. */
    QuestionSequence(List<Q> all, Consumer<Map<Q, A>> finished) {
        this.all = all;
        this.finished = finished;
        current = new SimpleObjectProperty<>(all.get(0));
    }

    ReadOnlyObjectProperty<Q> current() {
        return current;
    }

    BooleanProperty forAll() {
        return forAll;
    }

    /** How many are left besides the current one. */
    ObservableValue<Integer> others() {
        return current.map(question -> all.size() - answers.size() - 1);
    }

    ObservableValue<String> position() {
        return current.map(
                question -> all.size() == 1 ? "" : Texts.get("remedy.position", answers.size() + 1, all.size()));
    }

    /** {@code rule} answers the current question. Those of the others that it has no answer for are still asked. */
    void answer(Function<Q, Optional<A>> rule) {
        for (Q question : forAll.get() ? all : List.of(current.get())) {
            if (!answers.containsKey(question)) {
                rule.apply(question).ifPresent(answer -> answers.put(question, answer));
            }
        }
        all.stream()
                .filter(question -> !answers.containsKey(question))
                .findFirst()
                .ifPresentOrElse(current::set, () -> finished.accept(answers));
    }
}
