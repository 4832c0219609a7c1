package dev.satchel.desktop.window.drop;

import dev.satchel.client.AddOptions;
import dev.satchel.client.AddReport;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.Displacement;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;

/** Scans what the user adds, and says what it found. */
@Singleton
public final class DropViewModel implements DropTarget {
    private static final String COMPONENT = "drop area";
    private static final int WARNINGS_SHOWN = 6;
    private static final int COPY_STEPS = 500;

    /** {@code fraction} is negative while it is not known. */
    record AddProgress(String text, double fraction) {
        static AddProgress finding(int files) {
            return new AddProgress(Texts.get("drop.scanning", files), -1);
        }

        static AddProgress copying(long done, long bytes) {
            return new AddProgress(
                    Texts.get("drop.copying", ValueFormats.size(done), ValueFormats.size(bytes)),
                    (double) done / Math.max(1, bytes));
        }
    }

    /** {@code report} is null if the user must first decide about {@code displacements}. */
    private record Outcome(@Nullable AddReport report, List<Displacement> displacements) {}

    private final GestureQueue gestures;
    private final BrowserLocation location;
    private final DesktopHost host;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final ObservableList<Cancellation> scans = FXCollections.observableArrayList();
    private final ObjectProperty<AddProgress> progress = new SimpleObjectProperty<>(AddProgress.finding(0));
    private Consumer<DisplacementQuestion> asking = question -> {};

    @Inject
    DropViewModel(
            GestureQueue gestures,
            BrowserLocation location,
            DesktopHost host,
            Dialogs dialogs,
            BackgroundTasks background) {
        this.gestures = gestures;
        this.location = location;
        this.host = host;
        this.dialogs = dialogs;
        this.background = background;
    }

    @Override
    public BooleanBinding scanning() {
        return Bindings.isNotEmpty(scans);
    }

    ReadOnlyObjectProperty<AddProgress> progress() {
        return progress;
    }

    void askWith(Consumer<DisplacementQuestion> asker) {
        asking = asker;
    }

    ObservableValue<String> targetText() {
        return location.folder().map(folder -> Texts.get("drop.target", ValueFormats.name(folder)));
    }

    public void chooseFiles() {
        add(host.chooseFiles(Texts.get("drop.files.title")));
    }

    public void chooseFolder() {
        add(host.chooseFolder(Texts.get("drop.folder.title")).stream().toList());
    }

    /** Adds to the folder that the user is in. */
    public void add(List<Path> sources) {
        add(sources, location.folder().get());
    }

    @Override
    public void add(List<Path> sources, RemotePath folder) {
        if (!sources.isEmpty()) {
            add(sources, folder, List.of(), Decision.KEEP_BOTH);
        }
    }

    /** {@code decision} applies only if the add displaces exactly what was {@code shown}. Else it asks again. */
    private void add(List<Path> sources, RemotePath folder, List<Displacement> shown, Decision decision) {
        Cancellation scan = new Cancellation();
        Cancellation.Registration atClose = background.cancelAtClose(scan);
        Runnable ended = () -> {
            atClose.close();
            scans.remove(scan);
            progress.set(AddProgress.finding(0));
        };
        scans.add(scan);
        String gesture = Texts.get(
                "gesture.add", sources.size(), String.valueOf(sources.get(0).getFileName()));
        BiFunction<GestureTarget, AddOptions, Outcome> adding = (target, options) -> new Outcome(
                target.record(COMPONENT, gesture, scan, changes -> changes.add(sources, folder, options)), List.of());
        gestures.submit(
                target -> {
                    try {
                        return adding.apply(target, options().withOnDisplace(AddOptions.OnDisplace.ASK));
                    } catch (DisplacementException e) {
                        return e.displacements().equals(shown)
                                ? adding.apply(target, options().withOnDisplace(decision))
                                : new Outcome(null, e.displacements());
                    }
                },
                outcome -> {
                    ended.run();
                    AddReport report = outcome.report();
                    if (report != null) {
                        tell(report);
                    } else {
                        asking.accept(new DisplacementQuestion(
                                outcome.displacements(),
                                answer -> add(sources, folder, outcome.displacements(), answer)));
                    }
                },
                problem -> {
                    ended.run();
                    background.report(problem);
                });
    }

    private AddOptions options() {
        AtomicLong shownStep = new AtomicLong(-1);
        return new AddOptions(Metadata.NONE, List.of(), files -> show(AddProgress.finding(files)))
                .withCopyListener((done, bytes) -> {
                    long step = done * COPY_STEPS / Math.max(1, bytes);
                    if (shownStep.getAndSet(step) != step) {
                        show(AddProgress.copying(done, bytes));
                    }
                });
    }

    private void show(AddProgress now) {
        background.onUiThread(() -> progress.set(now));
    }

    /** Stops each scan and copy. Nothing of it stays in the transaction. */
    public void cancel() {
        List.copyOf(scans).forEach(Cancellation::cancel);
    }

    private void tell(AddReport report) {
        if (report.ignored() > 0) {
            dialogs.notice(ColorTone.NEUTRAL, Texts.get("drop.ignored", report.ignored()));
        }
        if (!report.warnings().isEmpty()) {
            dialogs.inform(Texts.get("drop.warnings"), ValueFormats.sentences(report.warnings(), WARNINGS_SHOWN));
        }
        if (report.privateCopy() == TransactionInfo.PrivateCopy.NO_ROOM) {
            dialogs.inform(Texts.get("drop.no-room.title"), Texts.get("drop.no-room.text"));
        }
    }
}
