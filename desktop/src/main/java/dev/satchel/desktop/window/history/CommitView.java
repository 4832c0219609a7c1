package dev.satchel.desktop.window.history;

import static java.util.stream.Collectors.joining;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.ChangeMarks;
import dev.satchel.desktop.window.ui.FileIcons;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.protocol.Receipt;
import jakarta.inject.Inject;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.OverrunStyle;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** One commit: its message, its changes, and buttons to revert it or restore a file. */
final class CommitView implements View {
    private final VBox root;

    @Inject
    CommitView(CommitViewModel model) {
        ObservableValue<Receipt> commit = model.commit();
        ListView<EffectText> list =
                Ui.styled(Ui.list("history.changes", model.effects(), 34, CommitView::draw), StyleClasses.PLAIN);
        list.setPlaceholder(new Region());
        ReadOnlyObjectProperty<EffectText> effect = list.getSelectionModel().selectedItemProperty();
        BooleanBinding canRestore = model.canGoBack().and(effect.isNotNull());
        UiAction restore =
                new UiAction("history.restore", Feather.ROTATE_CCW, () -> model.restore(effect.get())).when(canRestore);
        UiAction download =
                new UiAction("history.download", Feather.DOWNLOAD, () -> model.download(effect.get())).when(canRestore);
        list.setContextMenu(new ContextMenu(restore.menuItem(), download.menuItem()));

        Label message = Ui.remark(commit.map(CommitView::bodyOf).orElse(""));
        message.setMinHeight(0);
        message.setMaxHeight(90);
        UiAction receipt = new UiAction("history.receipt", Feather.FILE_TEXT, model::saveReceipt)
                .when(model.commit().isNotNull());
        UiAction revert = new UiAction("history.revert", Feather.CORNER_UP_LEFT, model::revert);
        Label title = Ui.label(commit.map(HistoryViewModel::titleOf), StyleClasses.TITLE);
        title.setWrapText(true);
        title.setMaxHeight(64);
        VBox head = new VBox(
                title,
                Ui.label(commit.map(HistoryViewModel::bylineOf), StyleClasses.CAPTION),
                message,
                Ui.styled(
                        new FlowPane(
                                8,
                                8,
                                receipt.button(Styles.SMALL),
                                Ui.shownWhen(model.canGoBack(), revert.button(Styles.SMALL))),
                        "commit-tools"),
                Ui.remark(model.summary(), StyleClasses.CAPTION));
        head.setMinHeight(Region.USE_PREF_SIZE);
        HBox foot = Ui.row(8, Ui.spacer(), download.button(Styles.SMALL), restore.button(Styles.SMALL));
        root = new VBox(
                Ui.styled(head, "commit-head"),
                Ui.growing(list),
                Ui.shownWhen(model.canGoBack(), Ui.styled(foot, "commit-foot")));
        root.setPrefWidth(300);
    }

    @Override
    public Region root() {
        return root;
    }

    private static String bodyOf(Receipt commit) {
        return commit.message()
                .strip()
                .lines()
                .skip(1)
                .map(PlainText::of)
                .collect(joining("\n"))
                .strip();
    }

    private static Region draw(EffectText effect) {
        Label path = Ui.growing(Ui.label(ValueFormats.path(effect.path())));
        path.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
        return Ui.row(
                8,
                FileIcons.of(effect.path(), effect.folder()),
                path,
                Ui.rigid(Ui.label(effect.folder() ? "" : ValueFormats.size(effect.size()), StyleClasses.CAPTION)),
                ChangeMarks.chip(effect.mark()));
    }
}
