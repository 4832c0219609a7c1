package dev.satchel.desktop.window.remedy;

import atlantafx.base.theme.Styles;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import jakarta.inject.Inject;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;

/** Asks what to do about each source file that has changed or gone. */
final class SourceSheet {
    private final SourceViewModel model;
    private final SheetStack sheets;
    private @Nullable Sheet shown;

    @Inject
    SourceSheet(SourceViewModel model, SheetStack sheets) {
        this.model = model;
        this.sheets = sheets;
    }

    void show(TransactionInfo blocked) {
        model.begin(blocked, this::show, this::close);
    }

    private void show(QuestionSequence<SourceFault, SourceRemedy> questions) {
        close();
        ObservableValue<SourceFault> fault = questions.current();
        ObservableValue<Boolean> copied = fault.map(SourceViewModel::canKeepAdded);
        UiAction takeNew = new UiAction("source.take-new", () -> model.takeNewVersion(questions));
        shown = QuestionSheet.of(
                        Texts.get("source.title"),
                        questions,
                        SourceFault::path,
                        Ui.paragraph(fault.map(SourceViewModel::explain)),
                        Ui.paragraph(
                                fault.map(now -> PlainText.of(now.file().toString())),
                                StyleClasses.MONO,
                                StyleClasses.CAPTION))
                .button(new UiAction("source.leave-out", () -> model.leaveOut(questions)).button())
                .button(Ui.shownWhen(
                        copied.map(sound -> !sound), new UiAction("source.find", () -> model.find(questions)).button()))
                .button(Ui.shownWhen(fault.map(now -> !now.missing()), takeNew.button()))
                .button(Ui.shownWhen(
                        copied, new UiAction("source.keep-added", () -> model.keepAdded(questions)).button()))
                .button(Ui.shownWhen(
                        fault.map(SourceViewModel::canKeepBoth),
                        new UiAction("source.keep-both", () -> model.keepBoth(questions)).button(Styles.ACCENT)))
                .width(720);
        sheets.show(shown);
    }

    private void close() {
        if (shown != null) {
            shown.close();
        }
    }
}
