package dev.satchel.desktop.window.metadata;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javafx.beans.property.StringProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The labels of the selection, and a row to add one. */
@Singleton
public final class MetadataView implements View {
    private final MetadataViewModel model;
    private final UiAction importing;
    private final VBox root;

    @Inject
    MetadataView(MetadataViewModel model, ImportViewModel sheet) {
        this.model = model;
        this.importing = new UiAction("metadata.import", Feather.TAG, sheet::chooseSheet);
        FlowPane pairs = new FlowPane(6, 6);
        Ui.follow(model.pairs(), now -> {
            pairs.getChildren().setAll(now.stream().map(this::draw).toList());
            if (now.isEmpty()) {
                pairs.getChildren().add(Ui.label(Texts.get("metadata.none"), StyleClasses.CAPTION));
            }
        });
        Button set =
                new UiAction("metadata.set", model::set).when(model.canSet()).button(Styles.SMALL);
        TextField key = input("metadata.key", model.key());
        TextField value = input("metadata.value", model.value());
        key.setOnAction(event -> value.requestFocus());
        value.setOnAction(event -> {
            set.fire();
            key.requestFocus();
        });
        HBox adding = Ui.row(6, key, value, set);
        // What has been typed can always be cleared, as it may veto the commit.
        adding.disableProperty()
                .bind(model.editable()
                        .not()
                        .and(model.key().isEmpty())
                        .and(model.value().isEmpty()));
        pairs.disableProperty().bind(model.editable().not());
        root = new VBox(
                8,
                Ui.row(
                        6,
                        Ui.label(Texts.get("metadata.title"), StyleClasses.HEADING),
                        Ui.spacer(),
                        new UiAction("metadata.import.short", sheet::chooseSheet)
                                .button(Styles.FLAT, Styles.SMALL, StyleClasses.TIGHT)),
                Ui.scrolling(pairs),
                adding);
    }

    @Override
    public Region root() {
        return root;
    }

    /** Shown while nothing is selected, as a sheet names its own files and needs no selection. */
    public Node importButton() {
        return importing.button(Styles.FLAT, Styles.SMALL);
    }

    private Node draw(MetadataViewModel.Pair pair) {
        String value = pair.mixed() ? Texts.get("metadata.mixed") : PlainText.of(pair.value());
        Button edit = Ui.styled(
                new Button(Texts.get("metadata.pair", PlainText.of(pair.key()), value)),
                Styles.FLAT,
                StyleClasses.QUIET,
                StyleClasses.TIGHT);
        edit.setMnemonicParsing(false);
        edit.setMaxWidth(240);
        Ui.hinted(edit, edit::getText);
        edit.setOnAction(event -> model.edit(pair));
        Button remove = Ui.styled(
                new UiAction("metadata.remove", Feather.X, () -> model.remove(pair)).iconButton(), StyleClasses.TIGHT);
        return Ui.styled(Ui.row(0, edit, remove), "label-pair");
    }

    private static TextField input(String key, StringProperty text) {
        TextField field = Ui.growing(Ui.styled(Ui.named(new TextField(), key), Styles.SMALL));
        field.setPrefColumnCount(6);
        return Ui.input(field, text, key);
    }
}
