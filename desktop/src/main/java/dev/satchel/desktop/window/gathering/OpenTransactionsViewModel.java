package dev.satchel.desktop.window.gathering;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.DisplacingGestures;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** The open transactions of the remote: switching to one, starting another, and moving changes between them. */
@Singleton
final class OpenTransactionsViewModel {
    private static final String COMPONENT = "gathering panel";

    record Choice(String name, int changes) {
        String title() {
            return titleOf(name);
        }
    }

    private final GestureQueue gestures;
    private final DisplacingGestures displacing;
    private final Dialogs dialogs;
    private final LatestLoader loads;
    private final ObjectProperty<List<Choice>> choices = new SimpleObjectProperty<>(List.of());

    @Inject
    OpenTransactionsViewModel(
            GestureQueue gestures, Dialogs dialogs, BackgroundTasks background, DisplacingGestures displacing) {
        this.displacing = displacing;
        this.gestures = gestures;
        this.dialogs = dialogs;
        this.loads = background.latest();
        gestures.onChange(this::load);
        load();
    }

    /** The default transaction first. */
    ReadOnlyObjectProperty<List<Choice>> choices() {
        return choices;
    }

    List<Choice> others() {
        return choices.get().stream()
                .filter(choice -> !choice.name().equals(gestures.name().get()))
                .toList();
    }

    ObservableValue<String> title() {
        return gestures.name().map(OpenTransactionsViewModel::titleOf);
    }

    /** Says which other open transactions hold changes; empty if none does. */
    ObservableValue<String> elsewhere() {
        return Bindings.createStringBinding(
                () -> {
                    List<Choice> filled = others().stream()
                            .filter(choice -> choice.changes() > 0)
                            .toList();
                    return filled.isEmpty()
                            ? ""
                            : Texts.get(
                                    "gathering.elsewhere",
                                    filled.size(),
                                    filled.get(0).title());
                },
                choices,
                gestures.name());
    }

    void switchTo(String name) {
        gestures.name().set(name);
    }

    void startAnother() {
        askForName(name -> gestures.apply(target -> target.workspace().open(name), () -> switchTo(name)));
    }

    /** The other transaction stores the changes before this one drops them, so that a crash in between loses none. */
    void moveTo(String name, List<ChangeRow> chosen) {
        String gesture =
                Texts.get("gesture.hand-over", chosen.size(), chosen.get(0).title(), titleOf(name));
        List<GatheredChange> moved = ChangeRow.changesOf(chosen);
        displacing.askBeforeDisplacing(
                source -> new GestureTarget(source.workspace(), name).filesAt(replacedBy(moved)::contains),
                (source, displaced) -> source.edit(COMPONENT, gesture, here -> {
                    here.withdraw(moved);
                    new GestureTarget(source.workspace(), name).edit(COMPONENT, gesture, there -> {
                        if (!displaced.isEmpty()) {
                            there.withdraw(displaced);
                        }
                        there.adopt(moved);
                    });
                }),
                () -> {});
    }

    void moveToNew(List<ChangeRow> chosen) {
        askForName(name -> {
            if (!name.equals(gestures.name().get())) {
                moveTo(name, chosen);
            }
        });
    }

    private static Set<RemotePath> replacedBy(List<GatheredChange> changes) {
        return changes.stream()
                .map(GatheredChange::change)
                .filter(change -> change.replacesContent() || !change.leavesEntry())
                .map(Change::path)
                .collect(Collectors.toSet());
    }

    private void askForName(Consumer<String> named) {
        dialogs.ask(
                Texts.get("gathering.new.title"),
                Texts.get("gathering.new.label"),
                "",
                Texts.get("dialog.create"),
                name -> named.accept(name.strip()));
    }

    private void load() {
        Workspace workspace = gestures.target().workspace();
        loads.load(cancellation -> read(workspace), this::show);
    }

    private void show(List<Choice> now) {
        boolean atStart = choices.get().isEmpty();
        choices.set(now);
        // After a restart, an empty panel must not suggest that work was lost.
        if (atStart && !gestures.busy().get()) {
            now.stream()
                    .filter(choice -> choice.changes() > 0)
                    .findFirst()
                    .ifPresent(choice -> switchTo(choice.name()));
        }
    }

    private static List<Choice> read(Workspace workspace) {
        Map<String, Choice> choices = new LinkedHashMap<>();
        choices.put(Workspace.DEFAULT_NAME, new Choice(Workspace.DEFAULT_NAME, 0));
        for (TransactionInfo open : workspace.openTransactions()) {
            String name = requireNonNullElse(open.name(), Workspace.DEFAULT_NAME);
            choices.put(name, new Choice(name, open.changes()));
        }
        return List.copyOf(choices.values());
    }

    private static String titleOf(String name) {
        return name.equals(Workspace.DEFAULT_NAME) ? Texts.get("gathering.default") : PlainText.of(name);
    }
}
