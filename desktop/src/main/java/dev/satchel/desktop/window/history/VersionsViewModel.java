package dev.satchel.desktop.window.history;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Browser;
import dev.satchel.client.FileVersion;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.DisplacingGestures;
import dev.satchel.desktop.window.session.DownloadStarter;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import jakarta.inject.Inject;
import java.util.List;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** The kept versions of one file. */
final class VersionsViewModel {
    private static final String COMPONENT = "versions";

    private final CurrentRemote remote;
    private final DisplacingGestures gestures;
    private final DownloadStarter downloads;
    private final LatestLoader loads;
    private final ObjectProperty<List<FileVersion>> versions = new SimpleObjectProperty<>(List.of());
    private final StringProperty absence = new SimpleStringProperty(Texts.get("files.loading"));

    @Inject
    VersionsViewModel(
            CurrentRemote remote, DisplacingGestures gestures, DownloadStarter downloads, BackgroundTasks background) {
        this.remote = remote;
        this.gestures = gestures;
        this.downloads = downloads;
        this.loads = background.latest();
    }

    ReadOnlyObjectProperty<List<FileVersion>> versions() {
        return versions;
    }

    /** Why the list is empty. */
    ReadOnlyStringProperty absence() {
        return absence;
    }

    void begin(RemotePath path) {
        Browser browser = remote.get().browser();
        loads.load(
                cancellation -> browser.versions(path, cancellation),
                found -> {
                    versions.set(found);
                    absence.set(Texts.get("versions.none"));
                },
                problem -> absence.set(problem.message()));
    }

    void end() {
        loads.cancel();
    }

    void restore(FileVersion version) {
        RemotePath path = version.entry().path();
        Revision revision = requireNonNull(version.commit().revision());
        gestures.perform(
                COMPONENT,
                Texts.get("gesture.restore", ValueFormats.name(path)),
                path::equals,
                changes -> changes.restore(path, revision),
                () -> {});
    }

    void download(FileVersion version) {
        downloads.start(List.of(version.entry().path()), version.commit().revision());
    }
}
