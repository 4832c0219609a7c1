package dev.satchel.desktop.window.history;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.satchel.client.Ability;
import dev.satchel.client.Browser;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.Item;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.DisplacingGestures;
import dev.satchel.desktop.window.session.DownloadStarter;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;

/** The commit that is chosen in the history: what it did, and what can be done with it. */
@Singleton
final class CommitViewModel {
    private static final String COMPONENT = "history";
    private static final int MOST_LISTED = 10_000;

    private record Reading(List<EffectText> effects, int count) {}

    private final CurrentRemote remote;
    private final Satchel satchel;
    private final DisplacingGestures gestures;
    private final DownloadStarter downloads;
    private final Dialogs dialogs;
    private final DesktopHost host;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final ObjectProperty<@Nullable Receipt> commit = new SimpleObjectProperty<>();
    private final ObjectProperty<List<EffectText>> effects = new SimpleObjectProperty<>(List.of());
    private final StringProperty summary = new SimpleStringProperty("");

    @Inject
    CommitViewModel(
            CurrentRemote remote,
            Satchel satchel,
            DisplacingGestures gestures,
            DownloadStarter downloads,
            Dialogs dialogs,
            DesktopHost host,
            BackgroundTasks background) {
        this.remote = remote;
        this.satchel = satchel;
        this.gestures = gestures;
        this.downloads = downloads;
        this.dialogs = dialogs;
        this.host = host;
        this.background = background;
        this.loads = background.latest();
        commit.addListener((property, before, now) -> load());
    }

    ObjectProperty<@Nullable Receipt> commit() {
        return commit;
    }

    ReadOnlyObjectProperty<List<EffectText>> effects() {
        return effects;
    }

    /** How many changes there are, or why they cannot be listed. */
    ReadOnlyStringProperty summary() {
        return summary;
    }

    BooleanBinding canGoBack() {
        return remote.can(Ability.REVISIONS).and(commit.isNotNull());
    }

    void revert() {
        Revision revision = revision();
        Receipt chosen = requireNonNull(commit.get());
        CommitHistory source = source();
        gather(
                Texts.get("gesture.revert", revision.toString()),
                paths -> source.differences(
                        chosen,
                        difference -> {
                            EffectText effect = EffectText.of(difference);
                            if (!effect.folder() && effect.mark() != Item.Mark.LABELLED) {
                                paths.add(effect.path());
                            }
                        },
                        Cancellation.never()),
                changes -> changes.revert(revision));
    }

    /** Brings back what the commit wrote at the path, or what it deleted there. */
    void restore(EffectText effect) {
        Revision revision = revisionHolding(effect);
        Browser browser = remote.get().browser();
        gather(
                Texts.get("gesture.restore", ValueFormats.name(effect.path())),
                paths -> browser.list(
                        effect.path(), true, revision, entry -> paths.add(entry.path()), Cancellation.never()),
                changes -> changes.restore(effect.path(), revision));
    }

    void download(EffectText effect) {
        downloads.start(List.of(effect.path()), revisionHolding(effect));
    }

    void saveReceipt() {
        Receipt chosen = requireNonNull(commit.get());
        CommitHistory source = source();
        String name = Texts.get(
                "receipt.file",
                Objects.toString(chosen.revision(), chosen.time().toString().substring(0, 10)));
        RemoteAddress address = source.remote().address();
        Consumer<Consumer<Entry>> written = entries -> source.written(chosen, entries, Cancellation.never());
        host.chooseNewFile(Texts.get("receipt.title"), name)
                .ifPresent(file -> background.run(
                        () -> DeliveryReceipt.save(file, address, chosen, written),
                        () -> dialogs.notice(
                                ColorTone.GOOD, Texts.get("receipt.saved", String.valueOf(file.getFileName())))));
    }

    void load() {
        Receipt chosen = commit.get();
        effects.set(List.of());
        summary.set(chosen == null ? "" : Texts.get("files.loading"));
        if (chosen == null) {
            loads.cancel();
            return;
        }
        CommitHistory source = source();
        loads.load(
                cancellation -> read(source, chosen, cancellation),
                reading -> {
                    effects.set(reading.effects());
                    summary.set(Texts.get(
                            reading.count() > MOST_LISTED ? "history.count.first" : "history.count",
                            reading.count(),
                            MOST_LISTED));
                },
                problem -> summary.set(
                        RetryPolicy.isOutage(problem) ? Texts.get("history.changes.offline") : problem.message()));
    }

    private static Reading read(CommitHistory source, Receipt commit, Cancellation cancellation) {
        List<EffectText> effects = new ArrayList<>();
        AtomicInteger count = new AtomicInteger();
        source.differences(
                commit,
                difference -> {
                    if (count.incrementAndGet() <= MOST_LISTED) {
                        effects.add(EffectText.of(difference));
                    }
                },
                cancellation);
        return new Reading(effects, count.get());
    }

    /** {@code listing} asks the remote which paths the work writes, and is called only if files are gathered. */
    private void gather(String gesture, Consumer<Set<RemotePath>> listing, Consumer<Changes> work) {
        Supplier<Set<RemotePath>> written = Suppliers.memoize(() -> {
            Set<RemotePath> paths = new HashSet<>();
            listing.accept(paths);
            return paths;
        });
        gestures.perform(
                COMPONENT,
                gesture,
                path -> written.get().contains(path),
                work,
                () -> dialogs.notice(ColorTone.NEUTRAL, Texts.get("history.gathered")));
    }

    private CommitHistory source() {
        return new CommitHistory(remote.get(), satchel.inspector());
    }

    private Revision revision() {
        return requireNonNull(requireNonNull(commit.get()).revision());
    }

    private Revision revisionHolding(EffectText effect) {
        return effect.mark() == Item.Mark.DELETED ? revision().previous() : revision();
    }
}
