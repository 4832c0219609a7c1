package dev.satchel.desktop.window.remedy;

import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.RemotePath;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.OverrunStyle;

/** The sheet that shows a {@link QuestionSequence}, one question at a time. */
final class QuestionSheet {
    private QuestionSheet() {}

    static <Q> Sheet of(String title, QuestionSequence<Q, ?> questions, Function<Q, RemotePath> subject, Node... body) {
        Label path =
                Ui.growing(Ui.label(questions.current().map(subject).map(ValueFormats::path), StyleClasses.HEADING));
        path.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
        CheckBox forAll = new CheckBox();
        forAll.setId("remedy-for-all");
        forAll.textProperty().bind(questions.others().map(others -> Texts.get("remedy.for-all", others)));
        forAll.selectedProperty().bindBidirectional(questions.forAll());
        Sheet sheet = new Sheet(title);
        Button later = new UiAction("remedy.later", sheet::close).button();
        return sheet.width(640)
                .content(Ui.row(8, path, Ui.rigid(Ui.label(questions.position(), StyleClasses.CAPTION))))
                .content(body)
                .content(Ui.shownWhen(questions.others().map(others -> others > 0), forAll))
                .aside(later)
                .focus(later);
    }
}
