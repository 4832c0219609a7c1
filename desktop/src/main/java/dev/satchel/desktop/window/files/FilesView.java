package dev.satchel.desktop.window.files;

import static java.util.Objects.requireNonNull;

import atlantafx.base.controls.CustomTextField;
import atlantafx.base.theme.Styles;
import dev.satchel.client.Item;
import dev.satchel.desktop.window.history.VersionsSheet;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Shortcuts;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.View;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.TableView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The file browser: breadcrumbs and search, a row of commands, and the table. */
final class FilesView implements View {
    private final VBox root;
    private final TableView<Item> table;

    @Inject
    FilesView(
            FilesViewModel model,
            FileCommands commands,
            FileTable files,
            MoveSheet moveSheet,
            VersionsSheet versionsSheet,
            OpenCommands openCommands,
            BrowserLocation location,
            Shortcuts shortcuts,
            PageNavigation navigation) {
        table = files.table();

        UiAction open = new UiAction(
                        "files.open",
                        Feather.EXTERNAL_LINK,
                        () -> openCommands.open(commands.selected().get(0)))
                .when(commands.single())
                .keys("Enter")
                .keysOnMac("Meta+Down", "Enter");
        UiAction up = new UiAction("files.up", Feather.ARROW_UP, model::up)
                .when(location.folder().isNotEqualTo(RemotePath.ROOT))
                .keys("Alt+Up", "Backspace")
                .keysOnMac("Meta+Up");
        UiAction newFolder = new UiAction("files.new-folder", Feather.FOLDER_PLUS, commands::makeFolder)
                .when(commands.canMakeFolder())
                .keys("Shortcut+Shift+N");
        UiAction download = new UiAction("files.download", Feather.DOWNLOAD, commands::download)
                .when(commands.canDownload())
                .keys("Shortcut+D");
        UiAction rename = new UiAction("files.rename", Feather.EDIT_3, commands::rename)
                .when(commands.canRename())
                .keys("F2");
        UiAction move = new UiAction("files.move", Feather.CORNER_UP_RIGHT, moveSheet::show)
                .when(commands.canArrange())
                .keys("Shortcut+Shift+M");
        UiAction delete = new UiAction("files.delete", Feather.TRASH_2, commands::delete)
                .when(commands.canArrange())
                .keys("Delete")
                .keysOnMac("Meta+Backspace");
        UiAction versions = new UiAction(
                        "files.versions",
                        Feather.CLOCK,
                        () -> versionsSheet.show(
                                requireNonNull(commands.selected().get(0).stored())))
                .when(commands.canShowVersions())
                .keys("Shortcut+Shift+H");
        UiAction takeOut = new UiAction("gathering.take-out", Feather.X, commands::takeOut).when(commands.canTakeOut());
        UiAction refresh = new UiAction("files.refresh", Feather.REFRESH_CW, model::refresh).keys("Shortcut+R", "F5");
        Stream.of(open, up, rename, delete).forEach(action -> action.within(table));
        table.setContextMenu(new ContextMenu(
                open.menuItem(),
                download.menuItem(),
                versions.menuItem(),
                new SeparatorMenuItem(),
                rename.menuItem(),
                move.menuItem(),
                delete.menuItem(),
                takeOut.menuItem(),
                new SeparatorMenuItem(),
                newFolder.menuItem(),
                files.sortMenu()));

        HBox pathBar = Ui.row(
                6,
                up.iconButton(),
                Ui.growing(Breadcrumbs.of(location.folder(), model::enter)),
                search(model, shortcuts, navigation));
        HBox tools = Ui.row(
                2,
                newFolder.button(Styles.FLAT, StyleClasses.QUIET),
                download.button(Styles.FLAT, StyleClasses.QUIET),
                rename.iconButton(),
                move.iconButton(),
                delete.iconButton(),
                versions.iconButton(),
                Ui.spacer(),
                Ui.label(model.count(), StyleClasses.CAPTION),
                refresh.iconButton());
        Label warning = Ui.banner(ColorTone.WAITING, model.warning(), StyleClasses.FLUSH);
        warning.setId("files-warning");
        root = new VBox(Ui.styled(pathBar, StyleClasses.BAR), Ui.styled(tools, "tool-row"), warning, Ui.growing(table));
        Stream.of(newFolder, download, move, versions, refresh).forEach(action -> action.within(root));
    }

    @Override
    public Region root() {
        return root;
    }

    @Override
    public void shown() {
        table.requestFocus();
    }

    private Node search(FilesViewModel model, Shortcuts shortcuts, PageNavigation navigation) {
        CustomTextField field = Ui.rigid(Ui.named(new CustomTextField(), "files.search"));
        field.setLeft(new FontIcon(Feather.SEARCH));
        field.setPrefWidth(220);
        Ui.input(field, model.query(), "files.search");
        field.setOnAction(event -> table.requestFocus());
        new UiAction("files.search", field::clear).keys("Esc").within(field);
        shortcuts.add(new UiAction("files.search", () -> {
                    navigation.show(WindowPage.FILES);
                    field.requestFocus();
                })
                .keys("Shortcut+F"));
        return field;
    }
}
