package dev.satchel.desktop.window.outbox;

import atlantafx.base.theme.Styles;
import dev.satchel.client.Progress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.outbox.TransferStatus.Category;
import dev.satchel.desktop.window.recovery.RecoveryControls;
import dev.satchel.desktop.window.remedy.BlockedRemedy;
import dev.satchel.desktop.window.remedy.RemedyWorkflow;
import dev.satchel.desktop.window.session.DownloadStarter;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.scope.TransactionId;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** One transfer of the outbox. */
final class TransferCard implements View {
    private final ReadOnlyObjectProperty<TransferStatus> transfer;
    private final SpeedGraph graph = new SpeedGraph();
    private final FileBars files = new FileBars();
    private final VBox root;
    private @Nullable Progress graphed;

    TransferCard(
            ReadOnlyObjectProperty<TransferStatus> transfer,
            TransferCommands commands,
            RemedyWorkflow remedies,
            DownloadStarter downloads,
            RecoveryControls recovery) {
        this.transfer = transfer;
        TransactionId id = transfer.get().info().id();
        Button remedy =
                new UiAction("remedy.retry", () -> remedies.offer(transfer.get().info())).button(Styles.ACCENT);
        remedy.setId("outbox-remedy");
        remedy.textProperty()
                .bind(transfer.map(now -> BlockedRemedy.of(now.info()).verb()));
        remedy.accessibleTextProperty().bind(remedy.textProperty());
        Button retry = new UiAction("outbox.retry", () -> commands.resume(id)).button(Styles.SMALL);
        Button anyway = new UiAction(
                        transfer.get().isUpload() ? "outbox.send-anyway" : "outbox.download-anyway",
                        () -> commands.deliverAnyway(id))
                .button(Styles.SMALL);
        Button folder = new UiAction("outbox.show-folder", () -> downloads.showFolderOf(id)).button(Styles.SMALL);
        BooleanBinding delivered =
                Bindings.createBooleanBinding(() -> transfer.get().category() == Category.DONE, transfer);
        ObservableValue<TransactionInfo> info = transfer.map(TransferStatus::info);
        Button letGo = new UiAction(
                        "remedy.let-go", () -> remedies.letGo(transfer.get().info()))
                .button();
        Label sentence = Ui.growing(Ui.paragraph(transfer.map(TransferStatus::sentence), "sentence"));
        HBox words = Ui.row(
                12,
                sentence,
                Ui.shownWhen(transfer.map(now -> now.category() == Category.WAITING && !now.isMetered()), retry),
                Ui.shownWhen(transfer.map(TransferStatus::isMetered), anyway),
                Ui.shownWhen(info.map(now -> BlockedRemedy.of(now) == BlockedRemedy.SEND_LOST), letGo),
                Ui.shownWhen(is(Category.BLOCKED), remedy),
                recovery.savedFolder("outbox", transfer.map(TransferStatus::remarks)),
                Ui.shownWhen(downloads.knowsFolderOf(id).and(delivered), folder));
        Node recoveryMenu = Ui.styled(recovery.menu("outbox", info), Styles.SMALL, Styles.FLAT, StyleClasses.QUIET);
        root = Ui.styled(
                new VBox(
                        header(id, commands, recoveryMenu),
                        Ui.shownWhen(sentence.textProperty().isNotEmpty(), words),
                        Ui.remark(transfer.map(TransferStatus::remarksText), StyleClasses.CAPTION),
                        Ui.shownWhen(unfinished(), batch()),
                        recovery.custody("outbox", info),
                        Ui.remark(
                                transfer.map(now -> now.isStuck() ? Texts.get("recovery.hint") : ""),
                                StyleClasses.CAPTION),
                        Ui.remark(transfer.map(TransferStatus::spared), StyleClasses.CAPTION),
                        files.root()),
                StyleClasses.CARD,
                "transfer");
        Ui.follow(transfer, this::show);
    }

    @Override
    public Region root() {
        return root;
    }

    private Node header(TransactionId id, TransferCommands commands, Node recoveryMenu) {
        FontIcon arrow = new FontIcon(transfer.get().isUpload() ? Feather.ARROW_UP : Feather.ARROW_DOWN);
        VBox titles = Ui.growing(new VBox(
                1,
                Ui.label(transfer.map(TransferStatus::title), StyleClasses.HEADING),
                Ui.label(transfer.map(TransferStatus::route), StyleClasses.CAPTION)));
        UiAction pause = new UiAction("outbox.pause", Feather.PAUSE, () -> commands.pause(id))
                .when(transfer.map(now -> now.info().state().canBecome(TransactionState.PAUSED)));
        UiAction resume = new UiAction("outbox.resume", Feather.PLAY, () -> commands.resume(id));
        UiAction cancel = new UiAction("outbox.cancel", Feather.X, () -> commands.cancel(id));
        HBox controls = Ui.row(
                0,
                recoveryMenu,
                shift("outbox.earlier", Feather.CHEVRON_UP, id, -1, commands),
                shift("outbox.later", Feather.CHEVRON_DOWN, id, 1, commands),
                Ui.shownWhen(transfer.map(now -> now.info().state().isUnderWay()), pause.iconButton()),
                Ui.shownWhen(is(Category.PAUSED), resume.iconButton()),
                cancel.iconButton());
        return Ui.row(
                12,
                Ui.styled(new StackPane(arrow), "direction"),
                titles,
                Ui.rigid(Ui.label(transfer.map(TransferStatus::phase), StyleClasses.CHIP)),
                Ui.shownWhen(unfinished(), controls));
    }

    private static Node shift(String key, Ikon icon, TransactionId id, int steps, TransferCommands commands) {
        return Ui.shownWhen(
                commands.canShift(id, steps), new UiAction(key, icon, () -> commands.shift(id, steps)).iconButton());
    }

    private Node batch() {
        ProgressBar bar = Ui.styled(Ui.named(new ProgressBar(), "outbox.batch"), "batch-bar");
        bar.setMaxWidth(Double.MAX_VALUE);
        bar.progressProperty().bind(transfer.map(now -> now.info().state().isFinished() ? 1 : now.fraction()));
        VBox figures = Ui.growing(new VBox(
                2,
                Ui.label(transfer.map(TransferStatus::amount), StyleClasses.MUTED),
                Ui.shownWhen(is(Category.MOVING), Ui.label(transfer.map(TransferStatus::pace), StyleClasses.CAPTION))));
        return new VBox(8, bar, Ui.row(12, figures, Ui.shownWhen(is(Category.MOVING), graph.root())));
    }

    private void show(TransferStatus now) {
        now.category().tone.on(root);
        boolean moving = now.category() == Category.MOVING;
        files.show(now.inFlight(), moving);
        Progress progress = now.progress();
        if (moving && progress != null && !progress.equals(graphed)) {
            graphed = progress;
            graph.add(progress.bytesPerSecond());
        }
    }

    private ObservableValue<Boolean> is(Category category) {
        return transfer.map(now -> now.category() == category);
    }

    private ObservableValue<Boolean> unfinished() {
        return transfer.map(now -> !now.info().state().isFinished());
    }
}
