package dev.satchel.desktop.window.support;

import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.protocol.wire.UploadInfo;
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
        ListView<UploadInfo> list = SupportControls.list("uploads.list", model.uploads(), UploadsView::line);
        list.setPlaceholder(EmptyState.of(Feather.UPLOAD_CLOUD, "uploads.empty"));
        ReadOnlyObjectProperty<UploadInfo> selected = list.getSelectionModel().selectedItemProperty();
        root = new VBox(
                SupportControls.toolRow(
                        Ui.growing(Ui.paragraph(model.about(), StyleClasses.MUTED)),
                        new UiAction("uploads.refresh", Feather.REFRESH_CW, model::refresh)
                                .keys("F5")
                                .within(list)
                                .iconButton(),
                        new UiAction("uploads.abort", () -> model.abort(selected.get()))
                                .when(selected.isNotNull())
                                .keys("Delete")
                                .within(list)
                                .button()),
                list);
    }

    @Override
    public Region root() {
        return root;
    }

    /** Adds this view to {@code tabs} while the server lets this user list its uploads, and removes it otherwise. */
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

    private static SupportText.Line line(UploadInfo upload) {
        return new SupportText.Line(
                Texts.get("uploads.row", PlainText.of(upload.owner()), ValueFormats.size(upload.bytes())),
                Texts.get("uploads.detail", PlainText.of(upload.transaction()), ValueFormats.time(upload.started())),
                Texts.get("uploads.active", ValueFormats.ago(upload.touched())),
                ColorTone.NEUTRAL);
    }
}
