package dev.satchel.desktop.window.metadata;

import dev.satchel.client.gather.sheet.MetadataSheet;
import dev.satchel.client.gather.sheet.SheetOptions;
import dev.satchel.client.gather.sheet.UnknownEncodingException;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes labels from a CSV sheet, whose paths begin in the folder that the user is in. It is one gesture. */
@Singleton
record ImportViewModel(
        BrowserLocation location,
        GestureQueue gestures,
        DesktopHost host,
        Dialogs dialogs,
        BackgroundTasks background) {
    private static final String COMPONENT = "metadata sheet";

    /** Either the sheet or, if its encoding is unclear, a sample of its text in each likely encoding. */
    private record Reading(@Nullable MetadataSheet sheet, Map<Charset, String> guesses) {}

    @Inject
    ImportViewModel {}

    void chooseSheet() {
        host.chooseFile(Texts.get("metadata.import.title"))
                .ifPresent(file -> load(
                        file, SheetOptions.USUAL.withFolder(location.folder().get())));
    }

    private void load(Path file, SheetOptions options) {
        background.load(() -> read(file, options), reading -> {
            MetadataSheet sheet = reading.sheet();
            if (sheet != null) {
                gather(file, sheet);
                return;
            }
            Map<Charset, String> guesses = new LinkedHashMap<>();
            reading.guesses()
                    .forEach((charset, words) -> guesses.put(
                            charset, Texts.get("metadata.encoding.option", PlainText.of(words), charset.name())));
            dialogs.choose(
                    Texts.get("metadata.encoding.title"),
                    Texts.get("metadata.encoding.text"),
                    guesses,
                    charset -> load(file, options.withEncoding(charset)));
        });
    }

    private static Reading read(Path file, SheetOptions options) {
        try {
            return new Reading(MetadataSheet.read(file, options), Map.of());
        } catch (UnknownEncodingException e) {
            return new Reading(null, e.readings());
        }
    }

    private void gather(Path file, MetadataSheet sheet) {
        String gesture = Texts.get("gesture.import", String.valueOf(file.getFileName()));
        gestures.submit(
                target -> {
                    target.edit(COMPONENT, gesture, sheet::applyTo);
                    return Texts.get("metadata.imported", sheet.patches().size());
                },
                imported -> dialogs.notice(ColorTone.GOOD, (imported + " " + String.join(" ", sheet.notes())).strip()),
                background::report);
    }
}
