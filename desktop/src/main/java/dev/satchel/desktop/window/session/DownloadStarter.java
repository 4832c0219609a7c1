package dev.satchel.desktop.window.session;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.collections.FXCollections;
import javafx.collections.ObservableMap;
import org.jspecify.annotations.Nullable;

/** Starts downloads, and remembers for this run where each one goes. */
@Singleton
public final class DownloadStarter {
    private final Satchel satchel;
    private final CurrentRemote remote;
    private final DesktopHost host;
    private final BackgroundTasks background;
    private final PageNavigation navigation;
    private final ObservableMap<TransactionId, Path> folders = FXCollections.observableHashMap();

    @Inject
    DownloadStarter(
            Satchel satchel,
            CurrentRemote remote,
            DesktopHost host,
            BackgroundTasks background,
            PageNavigation navigation) {
        this.satchel = satchel;
        this.remote = remote;
        this.host = host;
        this.background = background;
        this.navigation = navigation;
    }

    /** Asks for a folder and downloads the paths into it; {@code at} is null for the newest revision. */
    public void start(List<RemotePath> paths, @Nullable Revision at) {
        RemoteAddress address = remote.get().address();
        host.chooseFolder(Texts.get("files.download.title"))
                .ifPresent(folder -> background.load(
                        () -> satchel.downloads().queue(address, paths, folder, at), id -> queued(id, folder)));
    }

    public void queued(TransactionId id, Path folder) {
        folders.put(id, folder);
        navigation.show(WindowPage.OUTBOX);
    }

    public BooleanBinding knowsFolderOf(TransactionId id) {
        return Bindings.valueAt(folders, id).isNotNull();
    }

    public void showFolderOf(TransactionId id) {
        host.open(requireNonNull(folders.get(id)));
    }
}
