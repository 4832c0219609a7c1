package dev.satchel.desktop.window.recovery;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Satchel;
import dev.satchel.client.SavedFiles;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CopyStatus;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes a transaction's private copy, and writes what the copies hold out as plain files. */
public record CopyCommands(Satchel satchel, DesktopHost host, Dialogs dialogs, BackgroundTasks background) {
    private static final int SENTENCES_SHOWN = 5;

    @Inject
    public CopyCommands {}

    public void keepCopy(TransactionId id) {
        background.loadStoppably(
                Texts.get("custody.copying"),
                cancellation -> satchel.outbox().keepPrivateCopy(id, cancellation),
                now -> {
                    CopyStatus custody = CopyStatus.of(now);
                    if (custody == CopyStatus.COPIED) {
                        dialogs.notice(ColorTone.GOOD, custody.sentence());
                    } else if (!now.state().isFinished()) {
                        dialogs.inform(
                                Texts.get("custody.failed.title"),
                                Texts.get(
                                        custody == CopyStatus.NO_ROOM
                                                ? "custody.failed.no-room"
                                                : "custody.failed.text"));
                    }
                });
    }

    public void save(TransactionId id) {
        writeOut((folder, cancellation) -> satchel.outbox().save(id, folder, cancellation));
    }

    public void rescue() {
        writeOut(satchel.support()::rescue);
    }

    private void writeOut(BiFunction<Path, Cancellation, SavedFiles> work) {
        host.chooseFolder(Texts.get("save.folder"))
                .ifPresent(folder -> background.loadStoppably(
                        Texts.get("save.busy"), cancellation -> work.apply(folder, cancellation), this::tell));
    }

    private void tell(SavedFiles saved) {
        String title = saved.faults().isEmpty()
                ? Texts.get("save.done", saved.files())
                : Texts.get("save.faulty", saved.faults().size());
        String text = Stream.of(
                        ValueFormats.sentences(saved.faults(), SENTENCES_SHOWN),
                        Texts.get(
                                "save.where",
                                saved.files(),
                                ValueFormats.size(saved.bytes()),
                                PlainText.of(saved.folder().toString())),
                        ValueFormats.sentences(saved.remarks(), SENTENCES_SHOWN))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("\n\n"));
        if (saved.files() == 0 && saved.faults().isEmpty()) {
            dialogs.inform(title, text);
        } else {
            dialogs.inform(title, text, Texts.get("outbox.show-folder"), () -> host.open(saved.folder()));
        }
    }
}
