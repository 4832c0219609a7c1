package dev.satchel.desktop.window.support;

import dev.satchel.client.Guarantee;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.Destination;
import dev.satchel.desktop.window.session.Reach;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Latest;
import dev.satchel.desktop.window.ui.Navigation;
import dev.satchel.desktop.window.ui.Page;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.wire.Upload;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
    private final Navigation navigation;
    private final Dialogs dialogs;
    private final Background background;
    private final Latest loads;
    private final BooleanProperty offered = new SimpleBooleanProperty();
    private final ObjectProperty<List<Upload>> uploads = new SimpleObjectProperty<>(List.of());

    @Inject
    UploadsViewModel(
            CurrentRemote remote,
            RecordsViewModel source,
            Reach reach,
            Navigation navigation,
            Dialogs dialogs,
            Background background) {
        this.remote = remote;
        this.source = source;
        this.navigation = navigation;
        this.dialogs = dialogs;
        this.background = background;
        this.loads = background.latest();
        remote.destination().addListener((property, before, now) -> withdraw());
        Stream.<ObservableValue<?>>of(remote.destination(), source.records(), reach.state(), navigation.page())
                .forEach(value -> value.addListener((property, before, now) -> load(problem -> {})));
        load(problem -> {});
    }

    /** Whether the server has shown its list to this user. */
    ReadOnlyBooleanProperty offered() {
        return offered;
    }

    ReadOnlyObjectProperty<List<Upload>> uploads() {
        return uploads;
    }

    ObservableValue<String> about() {
        return remote.destination().map(now -> Texts.get("uploads.about", now.name()));
    }

    void refresh() {
        load(background::report);
    }

    void abort(Upload upload) {
        Workspace server = remote.get().workspace();
        dialogs.confirm(
                Texts.get("uploads.abort.title", PlainText.of(upload.owner())),
                Texts.get("uploads.abort.text", Formats.size(upload.bytes())),
                Texts.get("uploads.abort.verb"),
                () -> background
                        .latest()
                        .load(cancellation -> server.admin().abort(upload.transaction(), cancellation), ended -> {
                            boolean late = ended.state() == Upload.State.COMMITTED;
                            dialogs.notice(
                                    late ? Tone.WAITING : Tone.GOOD,
                                    Texts.get(late ? "uploads.too-late" : "uploads.aborted"));
                            refresh();
                        }));
    }

    private void load(Consumer<Problem> failed) {
        Destination server = remote.get();
        if (!source.records().get().isLive()
                || server.address().isEmbedded()
                || server.guarantee() != Guarantee.ATOMIC) {
            withdraw();
        } else if (navigation.page().get().equals(Page.SUPPORT)) {
            loads.load(
                    cancellation -> server.browser().check(cancellation).admin()
                            ? Optional.of(server.workspace().admin().uploads(cancellation))
                            : Optional.<List<Upload>>empty(),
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
