package dev.satchel.desktop.window.remedy;

import atlantafx.base.theme.Styles;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.Sheets;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import jakarta.inject.Inject;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;

/** Asks what to do about each source file that has changed or gone. */
final class SourceSheet {
    private final SourceViewModel model;
    private final Sheets sheets;
    private @Nullable Sheet shown;

    @Inject
    SourceSheet(SourceViewModel model, Sheets sheets) {
        this.model = model;
        this.sheets = sheets;
    }

    void show(TransactionInfo blocked) {
        model.begin(blocked, this::show, this::close);
    }

    private void show(Questions<SourceFault, SourceRemedy> questions) {
        close();
        ObservableValue<SourceFault> fault = questions.current();
        ObservableValue<Boolean> copied = fault.map(SourceViewModel::canKeepAdded);
        Action takeNew = new Action("source.take-new", () -> model.takeNewVersion(questions));
        shown = QuestionSheet.of(
                        Texts.get("source.title"),
                        questions,
                        SourceFault::path,
                        Ui.wrapped(Ui.label(fault.map(SourceViewModel::explain))),
                        Ui.wrapped(Ui.label(
                                fault.map(now -> PlainText.of(now.file().toString())), Css.MONO, Css.CAPTION)))
                .button(new Action("source.leave-out", () -> model.leaveOut(questions)).button())
                .button(Ui.shownWhen(
                        copied.map(sound -> !sound), new Action("source.find", () -> model.find(questions)).button()))
                .button(Ui.shownWhen(fault.map(now -> !now.missing()), takeNew.button()))
                .button(Ui.shownWhen(
                        copied, new Action("source.keep-added", () -> model.keepAdded(questions)).button()))
                .button(Ui.shownWhen(
                        fault.map(SourceViewModel::canKeepBoth),
                        new Action("source.keep-both", () -> model.keepBoth(questions)).button(Styles.ACCENT)))
                .width(720);
        sheets.show(shown);
    }

    private void close() {
        if (shown != null) {
            shown.close();
        }
    }
}
