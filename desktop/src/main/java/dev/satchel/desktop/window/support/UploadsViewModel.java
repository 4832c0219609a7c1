package dev.satchel.desktop.window.support;

import dev.satchel.client.Guarantee;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.RemoteReachability;
import dev.satchel.desktop.window.session.RemoteSummary;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.wire.UploadInfo;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** The unfinished uploads of all users of the current server, for one who has an admin's token. */
final class UploadsViewModel {
    private final CurrentRemote remote;
    private final RecordsViewModel source;
    private final PageNavigation navigation;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final BooleanProperty offered = new SimpleBooleanProperty();
    private final ObjectProperty<List<UploadInfo>> uploads = new SimpleObjectProperty<>(List.of());

    @Inject
    UploadsViewModel(
            CurrentRemote remote,
            RecordsViewModel source,
            RemoteReachability reachability,
            PageNavigation navigation,
            Dialogs dialogs,
            BackgroundTasks background) {
        this.remote = remote;
        this.source = source;
        this.navigation = navigation;
        this.dialogs = dialogs;
        this.background = background;
        this.loads = background.latest();
        remote.summary().addListener((property, before, now) -> withdraw());
        Ui.onChange(
                () -> load(problem -> {}), remote.summary(), source.records(), reachability.state(), navigation.page());
        load(problem -> {});
    }

    /** Whether the server has shown its list to this user. */
    ReadOnlyBooleanProperty offered() {
        return offered;
    }

    ReadOnlyObjectProperty<List<UploadInfo>> uploads() {
        return uploads;
    }

    ObservableValue<String> about() {
        return remote.summary().map(now -> Texts.get("uploads.about", now.name()));
    }

    void refresh() {
        load(background::report);
    }

    void abort(UploadInfo upload) {
        Workspace server = remote.get().workspace();
        dialogs.confirm(
                Texts.get("uploads.abort.title", PlainText.of(upload.owner())),
                Texts.get("uploads.abort.text", ValueFormats.size(upload.bytes())),
                Texts.get("uploads.abort.verb"),
                () -> background
                        .latest()
                        .load(cancellation -> server.admin().abort(upload.transaction(), cancellation), ended -> {
                            boolean late = ended.state() == UploadInfo.State.COMMITTED;
                            dialogs.notice(
                                    late ? ColorTone.WAITING : ColorTone.GOOD,
                                    Texts.get(late ? "uploads.too-late" : "uploads.aborted"));
                            refresh();
                        }));
    }

    private void load(Consumer<Problem> failed) {
        RemoteSummary server = remote.get();
        if (!source.records().get().isLive()
                || server.address().isEmbedded()
                || server.guarantee() != Guarantee.ATOMIC) {
            withdraw();
        } else if (navigation.page().get().equals(WindowPage.SUPPORT)) {
            loads.load(
                    cancellation -> server.browser().check(cancellation).admin()
                            ? Optional.of(server.workspace().admin().uploads(cancellation))
                            : Optional.<List<UploadInfo>>empty(),
                    listed -> {
                        uploads.set(listed.orElse(List.of()));
                        offered.set(listed.isPresent());
                    },
                    problem -> {
                        withdraw();
                        failed.accept(problem);
                    });
        }
    }

    private void withdraw() {
        loads.cancel();
        offered.set(false);
        uploads.set(List.of());
    }
}
