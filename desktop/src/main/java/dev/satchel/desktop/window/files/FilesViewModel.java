package dev.satchel.desktop.window.files;

import dev.satchel.client.Ability;
import dev.satchel.client.Item;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.session.RemoteReachability;
import dev.satchel.desktop.window.session.RemoteSummary;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the browser lists. The cache answers at once, and is brought up to date from the remote meanwhile. */
@Singleton
final class FilesViewModel {

    private static final Logger LOG = LoggerFactory.getLogger(FilesViewModel.class);
    private static final Duration PAUSE_IN_TYPING = Duration.ofMillis(250);

    /** Why the list may be empty. */
    enum Emptiness {
        LOADING,
        FOLDER,
        SEARCH,
        UNSEEN,
        UNREADABLE
    }

    private final CurrentRemote remote;
    private final BrowserLocation place;
    private final GestureQueue gestures;

    private final LatestLoader views;
    private final LatestLoader listings;
    private final ObjectProperty<List<Item>> items = new SimpleObjectProperty<>(List.of());
    private final ObjectProperty<Emptiness> emptiness = new SimpleObjectProperty<>(Emptiness.LOADING);
    private final StringProperty query = new SimpleStringProperty("");
    private final StringProperty warning = new SimpleStringProperty("");
    private final Map<RemotePath, RemotePath> movedFrom = new HashMap<>();
    private boolean viewed;
    private SortOrder order = SortOrder.BY_NAME;
    private Emptiness afterListing = Emptiness.LOADING;

    @Inject
    FilesViewModel(
            CurrentRemote remote,
            RemoteReachability reach,
            BrowserLocation place,
            GestureQueue gestures,
            BackgroundTasks background) {
        this.remote = remote;
        this.place = place;
        this.gestures = gestures;

        this.views = background.latest();
        this.listings = background.latest();
        place.folder().addListener((property, before, now) -> arrive());
        remote.destination().addListener((property, before, now) -> arrive());
        query.addListener((property, before, now) -> background.after(PAUSE_IN_TYPING, () -> {
            if (now.equals(query.get())) {
                view();
            }
        }));
        gestures.onChange(this::view);
        reach.onNews(this::refresh);
        reach.state().addListener((property, before, now) -> {
            if (before == RemoteReachability.State.ONLINE) {
                refresh();
            }
        });
        arrive();
    }

    ReadOnlyObjectProperty<List<Item>> items() {
        return items;
    }

    ReadOnlyObjectProperty<Emptiness> emptiness() {
        return emptiness;
    }

    StringProperty query() {
        return query;
    }

    /** Says that the list comes from the cache and how old that is, or why there is none; else empty. */
    ReadOnlyStringProperty warning() {
        return warning;
    }

    ObservableValue<String> count() {
        return Bindings.createStringBinding(
                () -> {
                    int selected = place.selection().get().size();
                    int all = items.get().size();
                    if (selected > 0) {
                        return Texts.get("files.count.selected", selected, all);
                    }
                    if (isSearching() && all >= FileSearch.MOST) {
                        return Texts.get("files.count.first", all);
                    }
                    return all == 0 ? "" : Texts.get("files.count", all);
                },
                items,
                place.selection());
    }

    boolean isSearching() {
        return !query.get().isBlank();
    }

    void sortBy(SortOrder wanted) {
        if (!wanted.equals(order)) {
            order = wanted;
            view();
        }
    }

    void enter(Item folder) {
        RemotePath stored = folder.stored();
        if (stored == null || stored.equals(folder.path())) {
            movedFrom.remove(folder.path());
        } else {
            movedFrom.put(folder.path(), stored);
        }
        enter(folder.path());
    }

    void enter(RemotePath folder) {
        query.set("");
        place.enter(folder);
    }

    void up() {
        enter(place.folder().get().parent());
    }

    void refresh() {
        RemoteSummary destination = remote.get();
        if (!destination.can(Ability.READ)) {
            listed(Emptiness.UNREADABLE, "");
            return;
        }
        RemotePath folder = place.folder().get();
        RemotePath stored = movedFrom.getOrDefault(folder, folder);
        listings.load(
                cancellation -> destination.browser().list(stored, false, null, entry -> {}, cancellation),
                origin -> {
                    Instant cachedAt = origin.cachedAt();
                    listed(
                            Emptiness.FOLDER,
                            cachedAt == null ? "" : Texts.get("files.cached", ValueFormats.ago(cachedAt)));
                },
                this::notListed);
    }

    private void notListed(Problem problem) {
        // Once its move has been delivered, a folder is at the remote under its new name.
        if (problem.code() == ProblemCode.NOT_FOUND
                && movedFrom.remove(place.folder().get()) != null) {
            refresh();
            return;
        }
        if (problem.code() == ProblemCode.NOT_FOUND) {
            // A folder that is only gathered is not at the remote yet.
            listed(Emptiness.FOLDER, "");
        } else {
            listed(Emptiness.UNSEEN, RetryPolicy.isOutage(problem) ? Texts.get("files.uncached") : problem.message());
        }
    }

    private void listed(Emptiness reason, String remark) {
        afterListing = reason;
        warning.set(remark);
        view();
    }

    private void arrive() {
        items.set(List.of());
        afterListing = Emptiness.LOADING;
        emptiness.set(Emptiness.LOADING);
        view();
        refresh();
    }

    private void view() {
        GestureTarget target = gestures.target();
        RemoteSummary destination = remote.get();
        RemotePath folder = place.folder().get();
        String text = query.get().strip();
        SortOrder sorting = order;
        Emptiness reason = text.isEmpty() ? afterListing : Emptiness.SEARCH;
        List<Item> shown = items.get();
        views.load(
                cancellation -> {
                    List<Item> here = destination
                            .browser()
                            .view(folder, target.find().orElse(null))
                            .items();
                    List<Item> now = sorting.sort(
                            text.isEmpty() ? here : FileSearch.find(destination, here, text, cancellation));
                    // Keeping the very list keeps the table's selection and place, at no cost to its thread.
                    return now.equals(shown) ? shown : now;
                },
                now -> {
                    items.set(now);
                    emptiness.set(reason);
                    if (!viewed) {
                        viewed = true;
                        LOG.info("The window is ready");
                    }
                },
                problem -> {
                    warning.set(problem.message());
                    emptiness.set(Emptiness.UNSEEN);
                });
    }
}
