package dev.satchel.desktop.window.support;

import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.protocol.wire.Upload;
import jakarta.inject.Inject;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.scene.control.ListView;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The server's unfinished uploads, with a button that aborts the selected one. */
final class UploadsView implements View {
    private final UploadsViewModel model;
    private final VBox root;

    @Inject
    UploadsView(UploadsViewModel model) {
        this.model = model;
        ListView<Upload> list = Parts.list("uploads.list", model.uploads(), UploadsView::line);
        list.setPlaceholder(EmptyState.of(Feather.UPLOAD_CLOUD, "uploads.empty"));
        ReadOnlyObjectProperty<Upload> selected = list.getSelectionModel().selectedItemProperty();
        root = new VBox(
                Ui.styled(
                        Ui.row(
                                8,
                                Ui.growing(Ui.wrapped(Ui.label(model.about(), Css.MUTED))),
                                new Action("uploads.refresh", Feather.REFRESH_CW, model::refresh)
                                        .keys("F5")
                                        .within(list)
                                        .iconButton(),
                                new Action("uploads.abort", () -> model.abort(selected.get()))
                                        .when(selected.isNotNull())
                                        .keys("Delete")
                                        .within(list)
                                        .button()),
                        "support-tools"),
                list);
    }

    @Override
    public Region root() {
        return root;
    }

    /** Is the last of {@code tabs} for as long as the server shows its list. */
    void joinWhenOffered(TabPane tabs) {
        Tab tab = Ui.tab("support.uploads", root);
        tab.selectedProperty().addListener((property, before, selected) -> {
            if (selected) {
                model.refresh();
            }
        });
        Ui.follow(model.offered(), offered -> {
            if (offered) {
                tabs.getTabs().add(tab);
            } else {
                tabs.getTabs().remove(tab);
            }
        });
    }

    private static Wording.Line line(Upload upload) {
        return new Wording.Line(
                Texts.get("uploads.row", PlainText.of(upload.owner()), Formats.size(upload.bytes())),
                Texts.get("uploads.detail", PlainText.of(upload.transaction()), Formats.time(upload.started())),
                Texts.get("uploads.active", Formats.ago(upload.touched())),
                Tone.NEUTRAL);
    }
}
