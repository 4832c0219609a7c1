package dev.satchel.desktop.window.details;

import dev.satchel.client.Browser;
import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.ViewingCopies;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.FileIcons;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Ui;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;

/** The picture of the selected file, if it is one and is cheap to get. */
@Singleton
final class PreviewViewModel {
    private static final long LARGEST_LOCAL = 200_000_000;
    /** Selecting a file must not tie up a slow link. */
    private static final long LARGEST_FETCHED = 10_000_000;

    private final CurrentRemote remote;
    private final ViewingCopies copies;
    private final LatestLoader loads;
    private final ObjectProperty<Optional<Thumbnail>> picture = new SimpleObjectProperty<>(Optional.empty());

    @Inject
    PreviewViewModel(BrowserLocation location, CurrentRemote remote, ViewingCopies copies, BackgroundTasks background) {
        this.remote = remote;
        this.copies = copies;
        this.loads = background.latest();
        Ui.follow(location.selection(), this::load);
    }

    ReadOnlyObjectProperty<Optional<Thumbnail>> picture() {
        return picture;
    }

    private void load(List<Item> selection) {
        loads.cancel();
        picture.set(Optional.empty());
        if (selection.size() == 1 && hasPreview(selection.get(0))) {
            Browser browser = remote.get().browser();
            // Without a connection the icon stands in for the picture.
            loads.load(
                    cancellation -> ViewingCopies.sourceDiffers(selection.get(0))
                            ? Optional.<Thumbnail>empty()
                            : Thumbnail.read(copies.of(selection.get(0), browser, cancellation)),
                    picture::set,
                    problem -> {});
        }
    }

    private static boolean hasPreview(Item item) {
        return ViewingCopies.canOpen(item)
                && Thumbnail.EXTENSIONS.contains(FileIcons.extension(item.path()))
                && item.size() <= (item.source() == null ? LARGEST_FETCHED : LARGEST_LOCAL);
    }
}
