package dev.satchel.desktop.window.drop;

import dev.satchel.client.AddOptions;
import dev.satchel.client.AddReport;
import dev.satchel.client.Cancellation;
import dev.satchel.desktop.window.session.Drops;
import dev.satchel.desktop.window.session.Gestures;
import dev.satchel.desktop.window.session.Place;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Host;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;

/** Scans what the user adds, and says what it found. */
@Singleton
public final class DropViewModel implements Drops {
    private static final String COMPONENT = "drop area";
    private static final int WARNINGS_SHOWN = 6;

    private final Gestures gestures;
    private final Place place;
    private final Host host;
    private final Dialogs dialogs;
    private final Background background;
    private final ObservableList<Cancellation> scans = FXCollections.observableArrayList();
    private final IntegerProperty found = new SimpleIntegerProperty();

    @Inject
    DropViewModel(Gestures gestures, Place place, Host host, Dialogs dialogs, Background background) {
        this.gestures = gestures;
        this.place = place;
        this.host = host;
        this.dialogs = dialogs;
        this.background = background;
    }

    BooleanBinding scanning() {
        return Bindings.isNotEmpty(scans);
    }

    ObservableValue<String> scanText() {
        return found.map(files -> Texts.get("drop.scanning", files));
    }

    ObservableValue<String> targetText() {
        return place.folder().map(folder -> Texts.get("drop.target", Formats.name(folder)));
    }

    public void chooseFiles() {
        add(host.chooseFiles(Texts.get("drop.files.title")));
    }

    public void chooseFolder() {
        add(host.chooseFolder(Texts.get("drop.folder.title")).stream().toList());
    }

    /** Adds to the folder that the user is in. */
    public void add(List<Path> sources) {
        add(sources, place.folder().get());
    }

    @Override
    public void add(List<Path> sources, RemotePath folder) {
        if (sources.isEmpty()) {
            return;
        }
        Cancellation scan = new Cancellation();
        Cancellation.Registration atClose = background.cancelAtClose(scan);
        Runnable ended = () -> {
            atClose.close();
            scans.remove(scan);
            found.set(0);
        };
        scans.add(scan);
        AddOptions options =
                new AddOptions(Metadata.NONE, List.of(), files -> background.onUiThread(() -> found.set(files)));
        gestures.perform(
                COMPONENT,
                Texts.get(
                        "gesture.add",
                        sources.size(),
                        String.valueOf(sources.get(0).getFileName())),
                scan,
                changes -> changes.add(sources, folder, options),
                report -> {
                    ended.run();
                    tell(report);
                },
                problem -> {
                    ended.run();
                    background.report(problem);
                });
    }

    /** Stops each scan. Nothing of it stays in the transaction. */
    public void cancel() {
        List.copyOf(scans).forEach(Cancellation::cancel);
    }

    private void tell(AddReport report) {
        if (report.ignored() > 0) {
            dialogs.notice(Tone.NEUTRAL, Texts.get("drop.ignored", report.ignored()));
        }
        List<String> warnings = report.warnings();
        if (!warnings.isEmpty()) {
            String shown = warnings.stream().limit(WARNINGS_SHOWN).collect(Collectors.joining("\n\n"));
            int more = warnings.size() - WARNINGS_SHOWN;
            dialogs.inform(
                    Texts.get("drop.warnings", report.files()),
                    more > 0 ? Texts.get("drop.warnings.more", shown, more) : shown);
        }
    }
}
