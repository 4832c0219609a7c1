package dev.satchel.desktop.window.session;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** Where the user is in the remote: a folder, and what is selected there. */
@Singleton
public final class BrowserLocation {
    private static final int MOST_SUMMED_AT_ONCE = 2000;

    private final ObjectProperty<RemotePath> folder = new SimpleObjectProperty<>(RemotePath.ROOT);
    private final ObjectProperty<List<Item>> selection = new SimpleObjectProperty<>(List.of());

    private final ObjectProperty<SelectionSummary> summary = new SimpleObjectProperty<>(SelectionSummary.of(List.of()));
    private final LatestLoader summaries;

    @Inject
    BrowserLocation(CurrentRemote remote, BackgroundTasks background) {
        summaries = background.latest();
        remote.summary().addListener((property, before, now) -> enter(RemotePath.ROOT));
    }

    public ReadOnlyObjectProperty<RemotePath> folder() {
        return folder;
    }

    public ReadOnlyObjectProperty<List<Item>> selection() {
        return selection;
    }

    /** For a long selection it is worked out in the background, and so lags a moment behind. */
    public ObservableValue<SelectionSummary> summary() {
        return summary;
    }

    public void enter(RemotePath path) {
        select(List.of());
        folder.set(path);
    }

    public void select(List<Item> items) {
        selection.set(items);
        if (items.size() > MOST_SUMMED_AT_ONCE) {
            summaries.load(cancellation -> SelectionSummary.of(items), summary::set);
        } else {
            summaries.cancel();
            summary.set(SelectionSummary.of(items));
        }
    }
}
