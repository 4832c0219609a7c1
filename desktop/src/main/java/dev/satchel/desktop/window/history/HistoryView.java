package dev.satchel.desktop.window.history;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.Receipt;
import jakarta.inject.Inject;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.control.ListView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The list of commits, beside the one that is chosen. */
public final class HistoryView implements View {
    private final HistoryViewModel model;
    private final CommitViewModel chosen;
    private final ListView<Receipt> list;
    private final VBox root;

    @Inject
    HistoryView(HistoryViewModel model, CommitViewModel chosen, CommitView commit) {
        this.model = model;
        this.chosen = chosen;
        list = Ui.styled(Ui.list("history.list", model.commits(), 56, HistoryView::draw), StyleClasses.PLAIN);
        chosen.commit().bind(list.getSelectionModel().selectedItemProperty());
        model.commits().addListener((property, before, now) -> {
            // Whoever was looking at the newest commit wants the newest still.
            Receipt selected = list.getSelectionModel().getSelectedItem();
            if (selected == null || before.indexOf(selected) <= 0) {
                list.getSelectionModel().selectFirst();
            }
        });
        Button older = new UiAction("history.older", model::showOlder).button(Styles.FLAT);
        older.setMaxWidth(Double.MAX_VALUE);
        VBox commits = Ui.styled(new VBox(Ui.growing(list), Ui.shownWhen(model.hasOlder(), older)), "commits");
        UiAction refresh = new UiAction("history.refresh", Feather.REFRESH_CW, this::refresh).keys("Shortcut+R", "F5");
        BooleanBinding empty =
                Bindings.createBooleanBinding(() -> model.commits().get().isEmpty(), model.commits());
        root = new VBox(
                Ui.titleBar(WindowPage.HISTORY, refresh.iconButton()),
                Ui.banner(ColorTone.WAITING, model.warning(), StyleClasses.FLUSH),
                Ui.shownWhen(empty.and(model.loaded()), Ui.growing(EmptyState.of(Feather.CLOCK, "history.empty"))),
                Ui.shownWhen(
                        empty.not(), Ui.growing(Ui.styled(new HBox(commits, Ui.growing(commit.root())), "history"))));
        refresh.within(root);
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        refresh();
        list.requestFocus();
    }

    private void refresh() {
        model.refresh();
        chosen.load();
    }

    private static Region draw(Receipt commit) {
        HBox title = Ui.row(8, Ui.growing(Ui.label(HistoryViewModel.titleOf(commit))));
        if (commit.revision() != null) {
            title.getChildren().add(Ui.rigid(Ui.label(commit.revision().toString(), StyleClasses.CHIP)));
        }
        VBox words = new VBox(2, title, Ui.label(HistoryViewModel.bylineOf(commit), StyleClasses.CAPTION));
        words.setAlignment(Pos.CENTER_LEFT);
        return words;
    }
}
