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
    private static final int MOST_TALLIED_AT_ONCE = 2000;

    private final ObjectProperty<RemotePath> folder = new SimpleObjectProperty<>(RemotePath.ROOT);
    private final ObjectProperty<List<Item>> selection = new SimpleObjectProperty<>(List.of());

    private final ObjectProperty<SelectionSummary> tally = new SimpleObjectProperty<>(SelectionSummary.of(List.of()));
    private final LatestLoader tallies;

    @Inject
    BrowserLocation(CurrentRemote remote, BackgroundTasks background) {
        tallies = background.latest();
        remote.destination().addListener((property, before, now) -> enter(RemotePath.ROOT));
    }

    public ReadOnlyObjectProperty<RemotePath> folder() {
        return folder;
    }

    public ReadOnlyObjectProperty<List<Item>> selection() {
        return selection;
    }

    /** That of a long selection follows a moment after it. */
    public ObservableValue<SelectionSummary> tally() {
        return tally;
    }

    public void enter(RemotePath path) {
        select(List.of());
        folder.set(path);
    }

    public void select(List<Item> items) {
        selection.set(items);
        if (items.size() > MOST_TALLIED_AT_ONCE) {
            tallies.load(cancellation -> SelectionSummary.of(items), tally::set);
        } else {
            tallies.cancel();
            tally.set(SelectionSummary.of(items));
        }
    }
}
