package dev.satchel.desktop.window.ui;

import atlantafx.base.theme.Styles;
import dev.satchel.protocol.Problem;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.function.Consumer;
import javafx.scene.control.Button;
import javafx.scene.control.PasswordField;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;

/** Shows dialogs as {@link Sheet}s. */
public record SheetDialogs(SheetStack sheets, NoticeBar notices) implements Dialogs {

    @Inject
    public SheetDialogs {}

    @Override
    public void confirm(String title, String text, String verb, Runnable agreed) {
        Sheet sheet = new Sheet(title).text(text).dismiss("dialog.back");
        sheets.show(sheet.button(Ui.styled(verb(verb, sheet.closing(agreed)), Styles.DANGER)));
    }

    @Override
    public void ask(String title, String label, String initial, String verb, Consumer<String> answered) {
        TextField answer = new TextField(initial);
        ask(title, label, answer, verb, answered);
        int extension = initial.lastIndexOf('.');
        answer.selectRange(0, extension > 0 ? extension : initial.length());
    }

    @Override
    public void askSecret(String title, String label, String verb, Consumer<String> answered) {
        ask(title, label, new PasswordField(), verb, answered);
    }

    private void ask(String title, String label, TextField answer, String verb, Consumer<String> answered) {
        answer.setId("dialog-answer");
        answer.setAccessibleText(label);
        Sheet sheet = new Sheet(title)
                .content(new VBox(6, Ui.paragraph(label, StyleClasses.MUTED), answer))
                .focus(answer)
                .dismiss("dialog.cancel");
        Button agree = verb(verb, sheet.closing(() -> answered.accept(answer.getText())));
        agree.disableProperty().bind(answer.textProperty().map(String::isBlank));
        sheets.show(sheet.primary(agree));
    }

    @Override
    public <T> void choose(String title, String text, Map<T, String> options, Consumer<T> chosen) {
        Sheet sheet = new Sheet(title).text(text);
        options.forEach((option, words) -> {
            Button button = Ui.growing(new Button(words));
            button.setMnemonicParsing(false);
            button.setOnAction(
                    event -> sheet.closing(() -> chosen.accept(option)).run());
            sheet.content(button);
        });
        sheets.show(sheet.dismiss("dialog.cancel"));
    }

    @Override
    public void inform(String title, String text) {
        Sheet sheet = new Sheet(title).text(text);
        sheets.show(sheet.primary(new UiAction("dialog.ok", sheet::close).button()));
    }

    @Override
    public void inform(String title, String text, String verb, Runnable chosen) {
        Sheet sheet = new Sheet(title).text(text);
        Button further = verb(verb, sheet.closing(chosen));
        further.setId("dialog-further");
        sheets.show(sheet.button(further).primary(new UiAction("dialog.ok", sheet::close).button()));
    }

    @Override
    public Runnable busy(String title, Runnable stop) {
        ProgressBar bar = Ui.growing(new ProgressBar());
        bar.setAccessibleText(title);
        Sheet sheet = new Sheet(title).content(bar).dismiss("dialog.stop").onClose(stop);
        sheets.show(sheet);
        return sheet::close;
    }

    @Override
    public void problem(Problem problem) {
        String request = problem.requestId();
        inform(
                Texts.get("problem.title"),
                request == null ? problem.message() : Texts.get("problem.with-request", problem.message(), request));
    }

    @Override
    public void notice(ColorTone tone, String text) {
        notices.show(tone, text);
    }

    private static Button verb(String verb, Runnable effect) {
        Button button = new UiAction("dialog.ok", effect).button();
        button.setText(verb);
        button.setAccessibleText(verb);
        return button;
    }
}
