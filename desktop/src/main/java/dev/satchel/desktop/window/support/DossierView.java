package dev.satchel.desktop.window.support;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import dev.satchel.client.Dossier;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.recovery.RecoveryControls;
import dev.satchel.desktop.window.remedy.RemedyWorkflow;
import dev.satchel.desktop.window.session.TransactionRemarks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** One transaction: its facts, its last error, and tabs for what blocks it, its changes and its timeline. */
final class DossierView implements View {
    private static final int MESSAGE_SHOWN = 200;

    private final DossierViewModel model;
    private final ObservableValue<Dossier> dossier;
    private final VBox root;

    @Inject
    DossierView(DossierViewModel model, RecordsViewModel records, RemedyWorkflow remedies, RecoveryControls recovery) {
        this.model = model;
        this.dossier = model.dossier().map(shown -> shown.orElse(null));
        UiAction back = new UiAction("dossier.back", Feather.ARROW_LEFT, model::close).keys("Esc", "Alt+Left");
        Button backButton = back.iconButton();
        Label chip = Ui.rigid(Ui.label("", StyleClasses.CHIP));
        model.dossier()
                .addListener((property, before, now) -> now.map(shown -> SupportText.of(shown.transaction()))
                        .ifPresent(line -> line.tone().on(chip).setText(line.chip())));
        Label title = Ui.label(fact(SupportText::title), StyleClasses.HEADING);
        title.setMinWidth(0);
        UiAction retry = new UiAction("dossier.retry", model::retry).when(model.canRetry());
        UiAction rollBack = new UiAction("dossier.roll-back", model::rollBack).when(model.canRollBack());
        HBox header = Ui.row(
                8,
                backButton,
                title,
                chip,
                Ui.spacer(),
                Ui.shownWhen(records.live(), retry.button()),
                Ui.shownWhen(records.live(), rollBack.button()),
                SupportControls.exportMenu("dossier.export", model::export));
        HBox about = Ui.row(
                8,
                Ui.growing(facts()),
                recovery.savedFolder("dossier", model.remarks()),
                recovery.menu("dossier", model.liveTransaction()));
        VBox top = new VBox(8, header, about, recovery.custody("dossier", model.liveTransaction()), error(remedies));
        root = new VBox(Ui.styled(top, "support-tools"), tabs());
        back.within(root);
        Ui.shownWhen(model.dossier().map(Optional::isPresent), root)
                .visibleProperty()
                .addListener((property, before, shown) -> {
                    if (shown) {
                        backButton.requestFocus();
                    }
                });
    }

    @Override
    public Region root() {
        return root;
    }

    private ObservableValue<String> fact(Function<TransactionInfo, String> words) {
        return dossier.map(Dossier::transaction).map(words).orElse("");
    }

    private Region facts() {
        GridPane grid = Ui.styled(new GridPane(), "facts");
        addFact(
                grid,
                "dossier.id",
                copyable("dossier.copy-id", fact(info -> info.id().text())));
        addFact(grid, "dossier.remote", Ui.label(fact(SupportText::remote)));
        addFact(grid, "dossier.contents", Ui.label(fact(DossierView::contents)));
        Label message = Ui.paragraph(fact(info -> PlainText.of(Ascii.truncate(info.message(), MESSAGE_SHOWN, "…"))));
        addFact(grid, "dossier.message", message);
        return grid;
    }

    private static String contents(TransactionInfo info) {
        Receipt receipt = info.receipt();
        Revision revision = receipt == null ? null : receipt.revision();
        return revision != null && info.kind() == TransactionInfo.Kind.UPLOAD
                ? Texts.get("dossier.revision", SupportText.contents(info), revision.toString())
                : SupportText.contents(info);
    }

    private static void addFact(GridPane grid, String key, Node value) {
        grid.addRow(grid.getRowCount(), Ui.rigid(Ui.label(Texts.get(key), StyleClasses.MUTED)), value);
    }

    private Node copyable(String key, ObservableValue<String> text) {
        return Ui.row(
                4,
                Ui.label(text, StyleClasses.MONO),
                Ui.styled(
                        new UiAction(key, Feather.COPY, () -> model.copy(text.getValue())).iconButton(),
                        StyleClasses.TIGHT));
    }

    private Node error(RemedyWorkflow remedies) {
        ObservableValue<Problem> error = dossier.map(shown -> shown.lastError().orElse(null));
        ObservableValue<String> request = error.map(Problem::requestId).orElse("");
        Label heading = Ui.label(
                error.map(problem -> Texts.get("dossier.error", problem.code().text()))
                        .orElse(""),
                StyleClasses.HEADING);
        VBox words = new VBox(
                3,
                heading,
                Ui.paragraph(
                        error.map(problem -> PlainText.of(problem.message())).orElse("")),
                Ui.shownWhen(
                        request.map(id -> !id.isEmpty()),
                        Ui.row(
                                8,
                                Ui.label(Texts.get("dossier.request"), StyleClasses.MUTED),
                                copyable("dossier.copy-request", request))));
        UiAction remedy = new UiAction(
                "dossier.remedy", () -> remedies.offer(dossier.getValue().transaction()));
        HBox banner = Ui.styled(
                Ui.row(12, Ui.growing(words), Ui.shownWhen(model.canRemedy(), remedy.button())), StyleClasses.BANNER);
        model.dossier()
                .addListener((property, before, now) -> now.map(Dossier::transaction)
                        .ifPresent(info -> (info.problem() == null
                                        ? ColorTone.NEUTRAL
                                        : SupportText.of(info).tone())
                                .on(banner)));
        return Ui.shownWhen(error.map(problem -> true).orElse(false), banner);
    }

    private Node tabs() {
        ObservableValue<List<SupportText.Line>> blockers =
                dossier.map(SupportText::obstacles).orElse(List.of());
        ListView<GatheredChange> changeList = SupportControls.list(
                "dossier.changes", dossier.map(Dossier::changes).orElse(List.of()), SupportText::of);
        changeList.setPlaceholder(Ui.label(
                fact(info -> Texts.get(
                        info.kind() == TransactionInfo.Kind.UPLOAD
                                ? "dossier.no-changes"
                                : "dossier.no-changes.download")),
                StyleClasses.MUTED));
        Tab obstacles = Ui.tab("dossier.obstacles", SupportControls.list("dossier.obstacles", blockers, line -> line));
        Tab changes = Ui.tab("dossier.changes", changeList);
        changes.textProperty().bind(dossier.map(DossierView::changesTitle).orElse(""));
        ObservableValue<List<Inspector.Moment>> moments =
                dossier.map(shown -> Lists.reverse(shown.timeline())).orElse(List.of());
        Tab timeline = Ui.tab("dossier.timeline", SupportControls.list("dossier.timeline", moments, SupportText::of));
        TabPane tabs = Ui.growing(
                Ui.styled(Ui.named(new TabPane(changes, timeline), "dossier.sections"), "support-tabs", "inner"));
        Ui.follow(blockers, lines -> {
            if (lines.isEmpty()) {
                tabs.getTabs().remove(obstacles);
            } else if (!tabs.getTabs().contains(obstacles)) {
                tabs.getTabs().add(0, obstacles);
                tabs.getSelectionModel().select(obstacles);
            }
        });
        ObservableValue<List<String>> sentences = model.remarks().map(TransactionRemarks::sentences);
        Tab remarks = Ui.tab("dossier.remarks", SupportControls.sentences("dossier.remarks", sentences));
        Ui.follow(sentences, now -> {
            if (now.isEmpty()) {
                tabs.getTabs().remove(remarks);
            } else if (!tabs.getTabs().contains(remarks)) {
                tabs.getTabs().add(remarks);
                if (!obstacles.isSelected()) {
                    tabs.getSelectionModel().select(remarks);
                }
            }
        });
        return tabs;
    }

    private static String changesTitle(Dossier shown) {
        int listed = shown.changes().size();
        return listed > 0 && listed < shown.transaction().changes()
                ? Texts.get("dossier.changes.first", listed)
                : Texts.get("dossier.changes");
    }
}
