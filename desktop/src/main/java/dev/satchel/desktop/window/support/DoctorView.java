package dev.satchel.desktop.window.support;

import dev.satchel.client.Finding;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.recovery.CopyCommands;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.protocol.Problem;
import jakarta.inject.Inject;
import javafx.beans.value.ObservableValue;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** A row for each of the doctor's findings. */
final class DoctorView implements View {
    private final DoctorViewModel model;
    private final RecordsViewModel records;
    private final CurrentRemote remote;
    private final VBox root;

    @Inject
    DoctorView(DoctorViewModel model, RecordsViewModel records, CurrentRemote remote, CopyCommands copies) {
        this.model = model;
        this.records = records;
        this.remote = remote;
        VBox rows = Ui.styled(new VBox(), "findings");
        Ui.follow(
                model.findings(),
                findings -> rows.getChildren()
                        .setAll(findings.stream().map(DoctorView::row).toList()));
        UiAction rescue = new UiAction("doctor.rescue", Feather.SAVE, copies::rescue);
        UiAction again = new UiAction("doctor.again", Feather.REFRESH_CW, model::check)
                .when(model.busy().not());
        UiAction speed = new UiAction("doctor.speed", Feather.ACTIVITY, model::measureSpeed)
                .when(model.busy().not());
        root = new VBox(
                SupportControls.toolRow(
                        Ui.growing(Ui.paragraph(model.summary())),
                        Ui.shownWhen(records.live(), rescue.button()),
                        Ui.shownWhen(records.live(), speed.button()),
                        Ui.shownWhen(records.live(), again.button())),
                Ui.banner(ColorTone.WAITING, model.strayCopiesText(), StyleClasses.FLUSH),
                Ui.scrolling(rows));
    }

    @Override
    public Region root() {
        return root;
    }

    /** Runs the checks when the tab is shown, and again if the remote or the bundle changes while it is. */
    void whileShown(ObservableValue<Boolean> shown) {
        Runnable check = () -> {
            if (shown.getValue()) {
                model.check();
            }
        };
        Ui.onChange(check, shown, records.records(), remote.summary());
    }

    private static Node row(Finding finding) {
        Problem problem = finding.problem();
        String words = PlainText.of(finding.text()) + (problem == null ? "" : " " + SupportText.problem(problem));
        Label check = Ui.styled(Ui.label(Texts.of("doctor.check", finding.check()), StyleClasses.HEADING), "check");
        Label verdict = Ui.rigid(Ui.label(Texts.of("doctor.verdict", finding.verdict()), StyleClasses.CHIP));
        HBox row = Ui.styled(Ui.row(12, check, Ui.growing(Ui.paragraph(words)), verdict), "finding");
        row.setFocusTraversable(true);
        row.setAccessibleRole(AccessibleRole.TEXT);
        row.setAccessibleText(String.join(", ", check.getText(), verdict.getText(), words));
        ColorTone tone = switch (finding.verdict()) {
            case OK -> ColorTone.GOOD;
            case SKIPPED -> ColorTone.NEUTRAL;
            case WARNING -> ColorTone.WAITING;
            case FAILED -> ColorTone.BAD;
        };
        return tone.on(row);
    }
}
