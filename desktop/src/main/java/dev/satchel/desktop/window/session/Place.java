package dev.satchel.desktop.window.session;

import dev.satchel.client.Item;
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
public final class Place {
    private final ObjectProperty<RemotePath> folder = new SimpleObjectProperty<>(RemotePath.ROOT);
    private final ObjectProperty<List<Item>> selection = new SimpleObjectProperty<>(List.of());

    private final ObservableValue<Tally> tally = selection.map(Tally::of);

    @Inject
    Place(CurrentRemote remote) {
        remote.destination().addListener((property, before, now) -> enter(RemotePath.ROOT));
    }

    public ReadOnlyObjectProperty<RemotePath> folder() {
        return folder;
    }

    public ReadOnlyObjectProperty<List<Item>> selection() {
        return selection;
    }

    public ObservableValue<Tally> tally() {
        return tally;
    }

    public void enter(RemotePath path) {
        selection.set(List.of());
        folder.set(path);
    }

    public void select(List<Item> items) {
        selection.set(items);
    }
}
