package dev.satchel.desktop.window.files;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.FileDrops;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.Menu;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.util.Callback;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The table of a folder. The view model sorts it, away from the JavaFX thread. */
final class FileTable {

    private static final int MOST_RESELECTED = 2000;
    private static final int ROWS_IN_SIGHT = 20;
    private static final Item SAMPLE = new Item(
            RemotePath.of("sample"),
            Entry.Type.FILE,
            0,
            null,
            Instant.EPOCH,
            Metadata.NONE,
            Item.Mark.ADDED,
            false,
            null,
            null);

    private final TableView<Item> table = Ui.styled(Ui.named(new TableView<>(), "files.table"), StyleClasses.PLAIN);
    private final RowSelection<Item> selection = new RowSelection<>(table);
    private final BrowserLocation location;

    private boolean selectionIsStale;

    @Inject
    FileTable(
            FilesViewModel model,
            BrowserLocation location,
            DropTarget dropTarget,
            FileCommands commands,
            OpenCommands openCommands) {
        this.location = location;

        table.setFixedCellSize(34);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setSelectionModel(selection);
        table.setRowFactory(view -> new FileTableRow(commands, openCommands, dropTarget));
        table.getColumns().addAll(FileColumns.all(model::isSearching));
        table.setSortPolicy(view -> {
            model.sortBy(view.getSortOrder().stream()
                    .map(column -> new SortOrder(
                            (SortOrder.Column) column.getUserData(),
                            column.getSortType() == TableColumn.SortType.ASCENDING))
                    .findFirst()
                    .orElse(SortOrder.BY_NAME));
            return true;
        });
        selection.getSelectedIndices().addListener((InvalidationListener) rows -> selectionChanged());
        Ui.follow(model.items(), this::show);
        Ui.follow(model.emptyReason(), reason -> table.setPlaceholder(placeholder(reason)));
        table.skinProperty().addListener((property, before, skin) -> Platform.runLater(this::prepareRows));
        FileDrops.accept(
                table,
                () -> true,
                sources -> dropTarget.add(sources, location.folder().get()));
    }

    TableView<Item> table() {
        return table;
    }

    /** The headers cannot be reached from the keyboard. Choosing a column again turns its order round. */
    Menu sortMenu() {
        Menu menu = new Menu(Texts.get("files.sort"));
        table.getColumns()
                .forEach(column -> menu.getItems().add(Ui.menuItem(column.getText(), () -> {
                    boolean turn = table.getSortOrder().contains(column)
                            && column.getSortType() == TableColumn.SortType.ASCENDING;
                    column.setSortType(turn ? TableColumn.SortType.DESCENDING : TableColumn.SortType.ASCENDING);
                    table.getSortOrder().setAll(List.of(column));
                })));
        return menu;
    }

    /** Creating the first rows takes several frames, so an empty table lays out sample rows ahead of the first drop. */
    private void prepareRows() {
        ObservableList<Item> items = table.getItems();
        if (items.isEmpty()) {
            table.setItems(FXCollections.observableList(Collections.nCopies(ROWS_IN_SIGHT, SAMPLE)));
            table.layout();
            table.setItems(items);
        }
    }

    private void show(List<Item> items) {
        List<Item> before = location.selection().get();
        List<TableColumn<Item, ?>> sorting = List.copyOf(table.getSortOrder());
        selection.clearSelection();
        // Otherwise JavaFX would search the whole new list for the focused item.
        table.getFocusModel().focus(-1);
        // A table forgets its sort order when it is given another list, which is not the user's wish.
        Callback<TableView<Item>, Boolean> policy = table.getSortPolicy();
        table.setSortPolicy(view -> true);
        table.setItems(FXCollections.observableList(items));
        table.getSortOrder().setAll(sorting);
        table.setSortPolicy(policy);
        if (!before.isEmpty() && before.size() <= MOST_RESELECTED) {
            Set<Object> keys = before.stream().flatMap(FileTable::identities).collect(Collectors.toSet());
            int[] rows = IntStream.range(0, items.size())
                    .filter(row -> identities(items.get(row)).anyMatch(keys::contains))
                    .toArray();
            if (rows.length > 0) {
                selection.selectIndices(rows[0], rows);
            }
        }
        selectionChanged();
    }

    /** The keys by which a selected item is found again, even after a rename. */
    private static Stream<Object> identities(Item item) {
        return Stream.<@Nullable Object>of(item.path(), item.stored(), item.source())
                .filter(Objects::nonNull);
    }

    // One click can change the selection many times.
    private void selectionChanged() {
        if (!selectionIsStale) {
            selectionIsStale = true;
            Platform.runLater(() -> {
                selectionIsStale = false;
                location.select(selection.snapshot());
            });
        }
    }

    private static Node placeholder(FilesViewModel.EmptyReason reason) {
        return switch (reason) {
            case LOADING -> Ui.label(Texts.get("files.loading"), StyleClasses.MUTED);
            case FOLDER -> EmptyState.of(Feather.UPLOAD_CLOUD, "files.empty");
            case SEARCH -> EmptyState.of(Feather.SEARCH, "files.no-match");
            case UNSEEN -> EmptyState.of(Feather.CLOUD_OFF, "files.unseen");
            case UNREADABLE -> EmptyState.of(Feather.EYE_OFF, "files.unreadable");
        };
    }
}
