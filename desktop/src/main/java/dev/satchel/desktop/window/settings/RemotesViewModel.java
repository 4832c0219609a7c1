package dev.satchel.desktop.window.settings;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import dev.satchel.client.Remotes;
import dev.satchel.client.Satchel;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.ConnectPrompts;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.RemoteReachability;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import java.util.List;
import java.util.StringJoiner;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;

/** The named remotes, each with where its secret is and how it is trusted. A change here takes effect at once. */
final class RemotesViewModel {
    /** @param plain whether it may be sent a secret without encryption */
    record Row(
            Remotes.Named remote,
            RemoteDescription description,
            boolean inUse,
            Remotes.SecretPlace secret,
            boolean pinned,
            boolean plain) {
        String title() {
            return CurrentRemote.title(remote);
        }

        boolean signsIn() {
            return description.signIn() != RemoteDescription.SignIn.NONE;
        }

        boolean isEncrypted() {
            return description.isEncrypted();
        }

        String host() {
            return HttpSettings.hostOf(description);
        }

        /** The kind of remote, and the parts of its address in that kind's words. */
        String details() {
            StringJoiner words = new StringJoiner(" · ").add(description.kind());
            description.fields().forEach((field, value) -> words.add(field + ": " + value));
            return PlainText.of(words.toString());
        }
    }

    private final Satchel satchel;
    private final SettingsFile settings;
    private final CurrentRemote current;
    private final ConnectPrompts connectPrompts;
    private final RemoteReachability reachability;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final ObjectProperty<List<Row>> rows = new SimpleObjectProperty<>(List.of());

    @Inject
    RemotesViewModel(
            Satchel satchel,
            SettingsFile settings,
            CurrentRemote current,
            ConnectPrompts connectPrompts,
            RemoteReachability reachability,
            Dialogs dialogs,
            BackgroundTasks background) {
        this.satchel = satchel;
        this.settings = settings;
        this.current = current;
        this.connectPrompts = connectPrompts;
        this.reachability = reachability;
        this.dialogs = dialogs;
        this.background = background;
        this.loads = background.latest();
        Ui.onChange(this::load, current.summary(), current.known());
    }

    ReadOnlyObjectProperty<List<Row>> rows() {
        return rows;
    }

    void load() {
        RemoteAddress shown = current.get().address();
        loads.load(
                cancellation -> satchel.remotes().list().stream()
                        .map(remote -> read(remote, shown))
                        .toList(),
                found -> {
                    if (!found.equals(rows.get())) {
                        rows.set(found);
                    }
                });
    }

    void add() {
        connectPrompts.addRemote();
    }

    void use(Row row) {
        current.use(row.remote().name());
    }

    void signIn(Row row) {
        connectPrompts.signIn(row.remote().address());
    }

    void correctAddress(Row row) {
        connectPrompts.correctAddress(row.remote());
    }

    void signOut(Row row) {
        change(() -> satchel.remotes().forgetSecret(row.remote().address()));
    }

    void pin(Row row) {
        dialogs.ask(
                Texts.get("remotes.pin.title", row.host()),
                Texts.get("remotes.pin.label"),
                "",
                Texts.get("remotes.pin.verb"),
                fingerprint -> change(() -> settings.set(HttpSettings.PIN.named(row.host()), fingerprint.strip())));
    }

    void unpin(Row row) {
        change(() -> settings.remove(HttpSettings.PIN.named(row.host())));
    }

    void forbidPlain(Row row) {
        change(() -> settings.remove(HttpSettings.ALLOW_PLAIN.named(row.host())));
    }

    void remove(Row row) {
        background.load(
                () -> satchel.inspector().unfinished().stream()
                        .filter(info -> info.remote().equals(row.remote().address()))
                        .count(),
                unfinished -> dialogs.confirm(
                        Texts.get("remotes.remove.title", row.title()),
                        Texts.get("remotes.remove.text", unfinished).strip(),
                        Texts.get("remotes.remove.verb"),
                        () -> change(() -> satchel.remotes().remove(row.remote().name()))));
    }

    private Row read(Remotes.Named remote, RemoteAddress shown) {
        RemoteDescription description = satchel.describe(remote.address());
        String host = HttpSettings.hostOf(description);
        return new Row(
                remote,
                description,
                remote.address().equals(shown),
                satchel.remotes().secretPlace(remote.address()),
                settings.get(HttpSettings.PIN.named(host)).isPresent(),
                settings.get(HttpSettings.ALLOW_PLAIN.named(host)));
    }

    private void change(Runnable change) {
        background.runInOrder(change, () -> {
            current.reload();
            reachability.check();
            load();
        });
    }
}
