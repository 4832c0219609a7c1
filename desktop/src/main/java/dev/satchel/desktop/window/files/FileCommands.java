package dev.satchel.desktop.window.files;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Ability;
import dev.satchel.client.Changes;
import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.DownloadStarter;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.session.SelectionSummary;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;

/** What the browser does to the selection, and when it can. */
@Singleton
record FileCommands(
        CurrentRemote remote,
        BrowserLocation location,
        GestureQueue gestures,
        Dialogs dialogs,
        DownloadStarter downloads) {
    private static final String COMPONENT = "file browser";

    @Inject
    FileCommands {}

    BooleanBinding canMakeFolder() {
        return remote.can(Ability.ARRANGE);
    }

    /** Files that are only in the open transaction can be moved or deleted even if the remote cannot do that. */
    BooleanBinding canArrange() {
        return whether(summary ->
                summary.deleted() == 0 && (summary.stored() == 0 || remote.get().can(Ability.ARRANGE)));
    }

    BooleanBinding canRename() {
        return canArrange().and(single());
    }

    BooleanBinding canDownload() {
        return remote.can(Ability.READ).and(whether(summary -> summary.stored() == summary.items()));
    }

    BooleanBinding canShowVersions() {
        return remote.can(Ability.REVISIONS)
                .and(single())
                .and(whether(summary -> summary.folders() == 0 && summary.stored() == 1));
    }

    BooleanBinding canTakeOut() {
        return whether(summary -> summary.gathered() == summary.items());
    }

    BooleanBinding single() {
        return Bindings.createBooleanBinding(() -> selected().size() == 1, location.selection());
    }

    List<Item> selected() {
        return location.selection().get();
    }

    void makeFolder() {
        RemotePath parent = location.folder().get();
        dialogs.ask(
                Texts.get("files.new-folder"),
                Texts.get("files.name"),
                "",
                Texts.get("dialog.create"),
                name -> gestures.perform(
                        COMPONENT,
                        Texts.get("gesture.folder", name),
                        changes -> changes.makeFolder(parent.child(name))));
    }

    void rename() {
        RemotePath path = selected().get(0).path();
        dialogs.ask(
                Texts.get("files.rename.title", ValueFormats.name(path)),
                Texts.get("files.name"),
                path.name(),
                Texts.get("files.rename.verb"),
                name -> {
                    if (!name.equals(path.name())) {
                        gestures.perform(
                                COMPONENT,
                                Texts.get("gesture.rename", ValueFormats.name(path)),
                                changes -> rename(changes, path, name));
                    }
                });
    }

    void move(List<Item> items, RemotePath folder) {
        gestures.perform(
                COMPONENT,
                gesture("gesture.move", items),
                changes -> outermost(items).stream()
                        .filter(path -> !path.parent().equals(folder))
                        .forEach(path -> changes.move(path, folder)));
    }

    /** Asks nothing, as nothing is deleted before the commit and undo brings it back. */
    void delete() {
        List<Item> items = selected();
        gestures.perform(
                COMPONENT,
                gesture("gesture.delete", items),
                changes -> outermost(items).forEach(changes::delete));
    }

    void takeOut() {
        List<Item> items = selected();
        GestureTarget target = gestures.target();
        gestures.perform(COMPONENT, gesture("gesture.take-out", items), changes -> {
            Set<RemotePath> paths = pathsOf(items);
            changes.withdraw(target.workspace().gathering(target.open()).changes().stream()
                    .filter(change -> isWithin(change.change().path(), paths))
                    .toList());
        });
    }

    void download() {
        downloads.start(
                selected().stream().map(item -> requireNonNull(item.stored())).toList(), null);
    }

    private static void rename(Changes changes, RemotePath path, String name) {
        RemotePath wanted = path.parent().child(name);
        // A move onto a folder's name goes into that folder, which is not what renaming means.
        if (!changes.move(path, wanted).equals(wanted)) {
            throw ProblemCode.ALREADY_EXISTS.exception("%s", Texts.get("files.rename.taken", name));
        }
    }

    /** False while nothing is selected. */
    private BooleanBinding whether(Predicate<SelectionSummary> condition) {
        return Bindings.createBooleanBinding(
                () -> !selected().isEmpty() && condition.test(location.summary().getValue()),
                location.summary(),
                remote.summary());
    }

    /** A search can select a folder together with what is in it. */
    private static List<RemotePath> outermost(List<Item> items) {
        Set<RemotePath> paths = pathsOf(items);
        return items.stream()
                .map(Item::path)
                .filter(path -> !isWithin(path.parent(), paths))
                .toList();
    }

    private static Set<RemotePath> pathsOf(List<Item> items) {
        return items.stream().map(Item::path).collect(Collectors.toSet());
    }

    private static boolean isWithin(RemotePath path, Set<RemotePath> folders) {
        return !path.isRoot() && (folders.contains(path) || isWithin(path.parent(), folders));
    }

    private static String gesture(String key, List<Item> items) {
        return Texts.get(key, items.size(), ValueFormats.name(items.get(0).path()));
    }
}
