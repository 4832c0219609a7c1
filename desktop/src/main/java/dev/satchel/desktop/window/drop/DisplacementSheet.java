package dev.satchel.desktop.window.drop;

import dev.satchel.client.Decision;
import dev.satchel.client.Displacement;
import dev.satchel.client.SourceFile;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.ValueFormats;
import java.util.List;
import java.util.function.BiFunction;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** Shows a {@link DisplacementQuestion}: for each path, the gathered file and the new one. */
final class DisplacementSheet {
    private static final double ROW_HEIGHT = 72;
    private static final int ROWS_IN_SIGHT = 4;

    private DisplacementSheet() {}

    static Sheet of(DisplacementQuestion question) {
        List<Displacement> all = question.displacements();
        ListView<Displacement> pairs =
                Ui.list("displace.list", new SimpleObjectProperty<>(all), ROW_HEIGHT, DisplacementSheet::pair);
        pairs.setPrefHeight(Math.min(all.size(), ROWS_IN_SIGHT) * ROW_HEIGHT + 4);
        Sheet sheet = new Sheet(question.title())
                .width(680)
                .content(
                        pairs,
                        Ui.banner(ColorTone.WAITING, new SimpleStringProperty(question.warning())),
                        Ui.paragraph(Texts.get("displace.text"), StyleClasses.CAPTION));
        BiFunction<String, Decision, Button> choice = (key, decision) ->
                new UiAction(key, sheet.closing(() -> question.answer().accept(decision))).button();
        return sheet.aside(new UiAction("displace.cancel", sheet::close).button())
                .button(choice.apply("displace.skip", Decision.SKIP))
                .button(choice.apply("displace.replace", Decision.REPLACE))
                .primary(choice.apply("displace.keep-both", Decision.KEEP_BOTH));
    }

    private static Region pair(Displacement displacement) {
        VBox lines = new VBox(
                1,
                Ui.label(ValueFormats.path(displacement.path()), StyleClasses.HEADING),
                file("displace.gathered", displacement.gathered()),
                file("displace.added", displacement.added()));
        lines.setAlignment(Pos.CENTER_LEFT);
        return lines;
    }

    private static Label file(String key, SourceFile file) {
        String words = DisplacementQuestion.describe(key, file);
        return Ui.hinted(Ui.label(words, StyleClasses.CAPTION), () -> words);
    }
}
