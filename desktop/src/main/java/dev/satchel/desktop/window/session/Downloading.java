package dev.satchel.desktop.window.session;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Host;
import dev.satchel.desktop.window.ui.Navigation;
import dev.satchel.desktop.window.ui.Page;
import dev.satchel.desktop.window.ui.Texts;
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
public final class Downloading {
    private final Satchel satchel;
    private final CurrentRemote remote;
    private final Host host;
    private final Background background;
    private final Navigation navigation;
    private final ObservableMap<TransactionId, Path> folders = FXCollections.observableHashMap();

    @Inject
    Downloading(Satchel satchel, CurrentRemote remote, Host host, Background background, Navigation navigation) {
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
        navigation.show(Page.OUTBOX);
    }

    public BooleanBinding knowsFolderOf(TransactionId id) {
        return Bindings.valueAt(folders, id).isNotNull();
    }

    public void showFolderOf(TransactionId id) {
        host.open(requireNonNull(folders.get(id)));
    }
}
