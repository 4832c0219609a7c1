package dev.satchel.desktop.window.recovery;

import atlantafx.base.theme.Styles;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.session.ConnectPrompts;
import dev.satchel.desktop.window.session.CopyStatus;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.TransactionRemarks;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The controls that all views of a transaction share. Each observes a value that is null if none is shown. */
public record RecoveryControls(
        CopyCommands copies,
        RedirectCommands redirects,
        CurrentRemote remote,
        ConnectPrompts connectPrompts,
        DesktopHost host) {

    @Inject
    public RecoveryControls {}

    /** Says whether the originals are still needed. {@code idPrefix} begins the ids of the controls. */
    public Node custody(String idPrefix, ObservableValue<TransactionInfo> transaction) {
        ObservableValue<CopyStatus> custody = transaction.map(CopyStatus::of).orElse(CopyStatus.UNSAID);
        FontIcon icon = Ui.styled(new FontIcon(Feather.HARD_DRIVE), StyleClasses.TONED);
        Button copy = new UiAction(
                        "custody.copy",
                        () -> copies.keepCopy(transaction.getValue().id()))
                .button(Styles.SMALL);
        copy.setId(idPrefix + "-copy");
        HBox row = Ui.row(
                8,
                icon,
                Ui.growing(Ui.paragraph(custody.map(CopyStatus::sentence), StyleClasses.CAPTION)),
                Ui.shownWhen(custody.map(CopyStatus::needsOriginals), copy));
        Ui.follow(custody, now -> {
            now.tone().on(row);
            icon.setIconCode(now == CopyStatus.COPIED ? Feather.CHECK_CIRCLE : Feather.HARD_DRIVE);
        });
        return Ui.shownWhen(custody.map(now -> now != CopyStatus.UNSAID), row);
    }

    /** The menu for an unfinished upload: save its files, take it back, redirect it, or correct its address. */
    public MenuButton menu(String idPrefix, ObservableValue<TransactionInfo> transaction) {
        MenuButton menu = Ui.rigid(Ui.named(new MenuButton(Texts.get("recovery.menu")), "recovery.menu"));
        menu.setId(idPrefix + "-recovery");
        menu.getItems().setAll(items(transaction));
        return Ui.shownWhen(
                transaction.map(RecoveryControls::isUnfinishedUpload).orElse(false), menu);
    }

    public List<MenuItem> items(ObservableValue<TransactionInfo> transaction) {
        return List.of(
                item("recovery.save", Feather.SAVE, transaction, info -> true, info -> copies.save(info.id())),
                item(
                        "recovery.take-back",
                        Feather.CORNER_UP_LEFT,
                        transaction,
                        info -> info.state() != TransactionState.OPEN,
                        redirects::takeBack),
                item("recovery.retarget", Feather.SERVER, transaction, info -> true, redirects::retarget),
                item(
                        "recovery.correct",
                        Feather.EDIT_2,
                        transaction,
                        info -> namedRemoteOf(info).isPresent(),
                        info -> namedRemoteOf(info).ifPresent(connectPrompts::correctAddress)));
    }

    /** Shows the folder to which a transaction's last copies were saved, if there is one. */
    public Button savedFolder(String idPrefix, ObservableValue<TransactionRemarks> remarks) {
        ObservableValue<Path> folder = remarks.map(TransactionRemarks::savedFolder);
        Button show = new UiAction("recovery.show-saved", () -> host.open(folder.getValue())).button(Styles.SMALL);
        show.setId(idPrefix + "-show-saved");
        return Ui.shownWhen(folder.map(there -> true).orElse(false), show);
    }

    private Optional<Remotes.Named> namedRemoteOf(TransactionInfo info) {
        return remote.known().get().stream()
                .filter(named -> named.address().equals(info.remote())
                        && !named.address().isEmbedded())
                .findFirst();
    }

    private MenuItem item(
            String key,
            Ikon icon,
            ObservableValue<TransactionInfo> transaction,
            Predicate<TransactionInfo> applies,
            Consumer<TransactionInfo> effect) {
        MenuItem item = new UiAction(key, icon, () -> effect.accept(transaction.getValue())).menuItem();
        item.visibleProperty()
                .bind(Bindings.createBooleanBinding(
                        () -> Optional.ofNullable(transaction.getValue())
                                .filter(RecoveryControls::isUnfinishedUpload)
                                .filter(applies)
                                .isPresent(),
                        transaction,
                        remote.known()));
        return item;
    }

    private static boolean isUnfinishedUpload(TransactionInfo info) {
        return info.kind() == TransactionInfo.Kind.UPLOAD && !info.state().isFinished();
    }
}
