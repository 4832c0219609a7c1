package dev.satchel.desktop.window.support;

import dev.satchel.client.Bundle;
import dev.satchel.client.Inspector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.Support;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** Chooses between the journal and a bundle, and saves bundles and exports. */
@Singleton
final class RecordsViewModel {
    private final Satchel satchel;
    private final CurrentRemote remote;
    private final DesktopHost host;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final LatestLoader saves;
    private final SupportRecords journal;
    private final ObjectProperty<SupportRecords> records;
    private final BooleanProperty saving = new SimpleBooleanProperty();

    @Inject
    RecordsViewModel(
            Satchel satchel, CurrentRemote remote, DesktopHost host, Dialogs dialogs, BackgroundTasks background) {
        this.satchel = satchel;
        this.remote = remote;
        this.host = host;
        this.dialogs = dialogs;
        this.background = background;
        this.saves = background.latest();
        this.journal = new SupportRecords(satchel.inspector(), "");
        this.records = new SimpleObjectProperty<>(journal);
    }

    ReadOnlyObjectProperty<SupportRecords> records() {
        return records;
    }

    ObservableValue<Boolean> live() {
        return records.map(SupportRecords::isLive);
    }

    ReadOnlyBooleanProperty saving() {
        return saving;
    }

    /** Says whose records these are; empty for the journal. */
    ObservableValue<String> origin() {
        return records.map(now -> now.bundle()
                .map(Bundle::cover)
                .map(cover -> Texts.get(
                        cover.masked() ? "bundle.origin.masked" : "bundle.origin",
                        PlainText.of(now.name()),
                        ValueFormats.time(cover.made())))
                .orElse(""));
    }

    void chooseBundle() {
        host.chooseFile(Texts.get("bundle.open.title")).ifPresent(this::openBundle);
    }

    void openBundle(Path zip) {
        background.load(
                () -> satchel.support().openBundle(zip),
                bundle -> switchTo(new SupportRecords(bundle, String.valueOf(zip.getFileName()))));
    }

    void closeBundle() {
        switchTo(journal);
    }

    void saveBundle(boolean masked) {
        RemoteAddress address = remote.get().address();
        host.chooseNewFile(
                        Texts.get("bundle.save.title"),
                        "satchel-support-" + LocalDate.now(ZoneId.systemDefault()) + ".zip")
                .ifPresent(zip -> {
                    saving.set(true);
                    saves.load(
                            cancellation -> {
                                Support support = satchel.support();
                                support.saveBundle(zip, support.examine(address, cancellation), masked, cancellation);
                                return zip;
                            },
                            saved -> {
                                saving.set(false);
                                announce(saved);
                            },
                            problem -> {
                                saving.set(false);
                                background.report(problem);
                            });
                });
    }

    void export(List<TransactionId> transactions, Support.Format format) {
        Inspector source = records.get().inspector();
        host.chooseNewFile(
                        Texts.get("support.export"),
                        "satchel-transactions." + format.name().toLowerCase(Locale.ROOT))
                .ifPresent(file -> background.run(
                        () -> satchel.support().export(source, transactions, format, file), () -> announce(file)));
    }

    private void announce(Path file) {
        dialogs.notice(ColorTone.GOOD, Texts.get("support.saved", PlainText.of(String.valueOf(file.getFileName()))));
    }

    private void switchTo(SupportRecords next) {
        SupportRecords before = records.get();
        records.set(next);
        before.bundle().ifPresent(bundle -> background.run(bundle::close));
    }
}
