package dev.satchel.desktop.window.metadata;

import dev.satchel.client.Ability;
import dev.satchel.client.Item;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.SelectionSummary;
import dev.satchel.desktop.window.session.WindowEnlistments;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.protocol.Metadata;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** The labels of the selection. Each edit is one gesture, however many files it touches. */
@Singleton
final class MetadataViewModel {
    private static final String COMPONENT = "metadata editor";

    /** A key, with the value that all the selected files share; {@code mixed} if they do not. */
    record Pair(String key, String value, boolean mixed) {}

    private final BrowserLocation location;
    private final CurrentRemote remote;
    private final GestureQueue gestures;
    private final Dialogs dialogs;
    private final ObjectProperty<List<Pair>> pairs = new SimpleObjectProperty<>(List.of());
    private final StringProperty key = new SimpleStringProperty("");
    private final StringProperty value = new SimpleStringProperty("");

    @Inject
    MetadataViewModel(
            BrowserLocation location,
            CurrentRemote remote,
            GestureQueue gestures,
            Dialogs dialogs,
            WindowEnlistments enlistments,
            BackgroundTasks background) {
        this.location = location;
        this.remote = remote;
        this.gestures = gestures;
        this.dialogs = dialogs;
        LatestLoader loads = background.latest();
        Ui.follow(location.selection(), items -> loads.load(cancellation -> pairsOf(items), pairs::set));
        enlistments.enlist(new TypedLabel(key, value, location.selection(), background));
    }

    ReadOnlyObjectProperty<List<Pair>> pairs() {
        return pairs;
    }

    StringProperty key() {
        return key;
    }

    StringProperty value() {
        return value;
    }

    /** Files that are still to be sent can be labelled even if the remote cannot relabel its own. */
    BooleanBinding editable() {
        return Bindings.createBooleanBinding(
                () -> {
                    SelectionSummary summary = location.summary().getValue();
                    return summary.items() > 0
                            && summary.deleted() == 0
                            && (remote.get().can(Ability.RELABEL) || summary.unsent() == summary.items());
                },
                location.summary(),
                remote.summary());
    }

    BooleanBinding canSet() {
        return editable()
                .and(Bindings.createBooleanBinding(
                        () -> !key.get().isBlank() && !value.get().isEmpty(), key, value));
    }

    void set() {
        patch("gesture.label", key.get().strip(), value.get());
        clearFields();
    }

    private void clearFields() {
        key.set("");
        value.set("");
    }

    void edit(Pair pair) {
        dialogs.ask(
                Texts.get("metadata.edit.title", PlainText.of(pair.key())),
                Texts.get("metadata.value"),
                pair.value(),
                Texts.get("metadata.set"),
                text -> patch("gesture.label", pair.key(), text));
    }

    void remove(Pair pair) {
        patch("gesture.unlabel", pair.key(), "");
    }

    private void patch(String gesture, String name, String text) {
        List<Item> items = location.selection().get();
        gestures.perform(COMPONENT, Texts.get(gesture, name), changes -> {
            Metadata patch = Metadata.of(name, text);
            changes.setMetadata(items.stream().collect(Collectors.toMap(Item::path, item -> patch)));
        });
    }

    private static List<Pair> pairsOf(List<Item> items) {
        SortedSet<String> keys = new TreeSet<>();
        items.forEach(item -> keys.addAll(item.metadata().values().keySet()));
        return keys.stream()
                .map(name -> {
                    String first = items.get(0).metadata().values().getOrDefault(name, "");
                    boolean shared = items.stream()
                            .allMatch(item ->
                                    first.equals(item.metadata().values().get(name)));
                    return new Pair(name, shared ? first : "", !shared);
                })
                .toList();
    }
}
