package dev.satchel.desktop.window.history;

import dev.satchel.client.Satchel;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.RemoteReachability;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Receipt;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** The commits of the current remote, newest first, a page at a time. */
@Singleton
final class HistoryViewModel {
    private static final int PAGE = 100;

    private final CurrentRemote remote;
    private final Satchel satchel;
    private final LatestLoader loads;
    private final ObjectProperty<List<Receipt>> commits = new SimpleObjectProperty<>(List.of());
    private final BooleanProperty hasOlder = new SimpleBooleanProperty();
    private final BooleanProperty loaded = new SimpleBooleanProperty();
    private final StringProperty warning = new SimpleStringProperty("");

    @Inject
    HistoryViewModel(
            CurrentRemote remote, Satchel satchel, RemoteReachability reachability, BackgroundTasks background) {
        this.remote = remote;
        this.satchel = satchel;
        this.loads = background.latest();
        remote.summary().addListener((property, before, now) -> {
            loaded.set(false);
            commits.set(List.of());
            refresh();
        });
        reachability.onRemoteChange(this::refresh);
    }

    ReadOnlyObjectProperty<List<Receipt>> commits() {
        return commits;
    }

    ReadOnlyBooleanProperty hasOlder() {
        return hasOlder;
    }

    /** Whether the remote or its cache has answered, so that an empty list means an empty history. */
    ReadOnlyBooleanProperty loaded() {
        return loaded;
    }

    ReadOnlyStringProperty warning() {
        return warning;
    }

    void refresh() {
        load(List.of());
    }

    void showOlder() {
        load(commits.get());
    }

    private void load(List<Receipt> newer) {
        CommitHistory source = new CommitHistory(remote.get(), satchel.inspector());
        loads.load(
                cancellation -> source.log(newer.isEmpty() ? null : newer.get(newer.size() - 1), PAGE, cancellation),
                page -> {
                    Instant cachedAt = page.origin().cachedAt();
                    commits.set(
                            Stream.concat(newer.stream(), page.items().stream()).toList());
                    hasOlder.set(page.items().size() == PAGE);
                    warning.set(cachedAt == null ? "" : Texts.get("history.cached", ValueFormats.ago(cachedAt)));
                    loaded.set(cachedAt == null || !commits.get().isEmpty());
                },
                problem ->
                        warning.set(RetryPolicy.isOutage(problem) ? Texts.get("history.offline") : problem.message()));
    }

    static String titleOf(Receipt commit) {
        return ValueFormats.headline(commit.message(), Texts.get("history.no-message"));
    }

    /** Who and when. */
    static String bylineOf(Receipt commit) {
        String time = ValueFormats.time(commit.time());
        return commit.author().isEmpty() ? time : Texts.get("history.byline", PlainText.of(commit.author()), time);
    }
}
