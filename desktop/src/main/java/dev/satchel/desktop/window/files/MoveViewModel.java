package dev.satchel.desktop.window.files;

import dev.satchel.client.Browser;
import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;

/** Walks the folders of the remote in search of one to move into. */
final class MoveViewModel {
    private final GestureQueue gestures;
    private final LatestLoader views;
    private final LatestLoader listings;
    private final ObjectProperty<RemotePath> folder = new SimpleObjectProperty<>(RemotePath.ROOT);
    private final ObjectProperty<List<RemotePath>> folders = new SimpleObjectProperty<>(List.of());
    private Set<RemotePath> moving = Set.of();

    @Inject
    MoveViewModel(GestureQueue gestures, BackgroundTasks background) {
        this.gestures = gestures;
        this.views = background.latest();
        this.listings = background.latest();
    }

    ReadOnlyObjectProperty<RemotePath> folder() {
        return folder;
    }

    /** The subfolders of {@link #folder}, without those that are being moved. */
    ReadOnlyObjectProperty<List<RemotePath>> folders() {
        return folders;
    }

    void begin(List<Item> items) {
        moving = items.stream().filter(Item::isFolder).map(Item::path).collect(Collectors.toUnmodifiableSet());
        enter(items.get(0).path().parent());
    }

    void enter(RemotePath path) {
        folder.set(path);
        folders.set(List.of());
        view();
        Browser browser = gestures.target().workspace().browser();
        // Where the remote cannot list it, the cache is all there is to offer.
        listings.load(
                cancellation -> browser.list(path, false, null, entry -> {}, cancellation),
                origin -> view(),
                problem -> {});
    }

    private void view() {
        GestureTarget target = gestures.target();
        RemotePath path = folder.get();
        Set<RemotePath> excluded = moving;
        views.load(
                cancellation ->
                        SortOrder.BY_NAME
                                .sort(target.workspace()
                                        .browser()
                                        .view(path, target.find().orElse(null))
                                        .items())
                                .stream()
                                .filter(item -> item.isFolder() && item.mark() != Item.Mark.DELETED)
                                .map(Item::path)
                                .filter(candidate -> !excluded.contains(candidate))
                                .toList(),
                found -> {
                    if (!found.equals(folders.get())) {
                        folders.set(found);
                    }
                });
    }
}
