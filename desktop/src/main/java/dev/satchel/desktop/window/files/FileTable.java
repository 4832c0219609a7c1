package dev.satchel.desktop.window.files;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.Drops;
import dev.satchel.desktop.window.session.Place;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.FileDrops;
import dev.satchel.desktop.window.ui.FileIcons;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.collections.FXCollections;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.input.MouseButton;
import javafx.util.Callback;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The table of a folder. The view model sorts it, away from the JavaFX thread. */
final class FileTable {
    private static final PseudoClass DELETED = PseudoClass.getPseudoClass("deleted");
    private static final int MOST_RESELECTED = 2000;

    private final TableView<Item> table = Ui.styled(Ui.named(new TableView<>(), "files.table"), Css.PLAIN);
    private final FilesViewModel model;
    private final Place place;
    private final Drops drops;
    private Consumer<Item> opening = item -> {};
    private boolean selectionIsStale;

    @Inject
    FileTable(FilesViewModel model, Place place, Drops drops) {
        this.model = model;
        this.place = place;
        this.drops = drops;
        table.setFixedCellSize(34);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        table.setRowFactory(view -> row());
        addColumn(Order.Column.NAME, 0, this::drawName);
        addColumn(Order.Column.PENDING, 104, FileTable::drawMark);
        addColumn(
                Order.Column.SIZE, 88, (cell, item) -> cell.setText(item.isFolder() ? "" : Formats.size(item.size())));
        addColumn(Order.Column.MODIFIED, 176, (cell, item) -> cell.setText(timeOf(item)));
        table.setSortPolicy(view -> {
            model.sortBy(view.getSortOrder().stream()
                    .map(column -> new Order(
                            (Order.Column) column.getUserData(),
                            column.getSortType() == TableColumn.SortType.ASCENDING))
                    .findFirst()
                    .orElse(Order.BY_NAME));
            return true;
        });
        table.getSelectionModel().getSelectedCells().addListener((InvalidationListener) cells -> selectionChanged());
        Ui.follow(model.items(), this::show);
        Ui.follow(model.emptiness(), reason -> table.setPlaceholder(placeholder(reason)));
        FileDrops.accept(
                table, () -> true, sources -> drops.add(sources, place.folder().get()));
    }

    TableView<Item> table() {
        return table;
    }

    void onOpen(Consumer<Item> opened) {
        opening = opened;
    }

    private void show(List<Item> items) {
        List<Item> before = place.selection().get();
        List<TableColumn<Item, ?>> sorting = List.copyOf(table.getSortOrder());
        table.getSelectionModel().clearSelection();
        // A table forgets its sort order when it is given another list, which is not the user's wish.
        Callback<TableView<Item>, Boolean> policy = table.getSortPolicy();
        table.setSortPolicy(view -> true);
        table.setItems(FXCollections.observableList(items));
        table.getSortOrder().setAll(sorting);
        table.setSortPolicy(policy);
        if (!before.isEmpty() && before.size() <= MOST_RESELECTED) {
            Set<RemotePath> paths = before.stream().map(Item::path).collect(Collectors.toSet());
            int[] rows = IntStream.range(0, items.size())
                    .filter(row -> paths.contains(items.get(row).path()))
                    .toArray();
            if (rows.length > 0) {
                table.getSelectionModel().selectIndices(rows[0], rows);
            }
        }
        selectionChanged();
    }

    // One click can change the selection many times.
    private void selectionChanged() {
        if (!selectionIsStale) {
            selectionIsStale = true;
            Platform.runLater(() -> {
                selectionIsStale = false;
                List<Item> items = table.getItems();
                place.select(table.getSelectionModel().getSelectedCells().stream()
                        .mapToInt(cell -> cell.getRow())
                        .filter(row -> row >= 0 && row < items.size())
                        .mapToObj(items::get)
                        .toList());
            });
        }
    }

    private TableRow<Item> row() {
        TableRow<Item> row = new TableRow<>();
        row.itemProperty()
                .addListener((property, before, item) ->
                        row.pseudoClassStateChanged(DELETED, item != null && item.mark() == Item.Mark.DELETED));
        row.setOnMouseClicked(event -> {
            if (row.isEmpty()) {
                table.getSelectionModel().clearSelection();
            } else if (event.getButton() == MouseButton.PRIMARY && event.getClickCount() == 2) {
                opening.accept(row.getItem());
            }
        });
        FileDrops.accept(
                row,
                () -> !row.isEmpty()
                        && row.getItem().isFolder()
                        && row.getItem().mark() != Item.Mark.DELETED,
                sources -> drops.add(sources, row.getItem().path()));
        return row;
    }

    /** A {@code width} of 0 takes the room that is left. */
    private void addColumn(Order.Column kind, double width, BiConsumer<Labeled, Item> drawing) {
        TableColumn<Item, Item> column = new TableColumn<>(Texts.of("files.column", kind));
        column.setUserData(kind);
        column.setReorderable(false);
        column.getStyleClass().add("column-" + kind.name().toLowerCase(Locale.ROOT));
        column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(cell.getValue()));
        column.setCellFactory(unused -> new TableCell<>() {
            @Override
            protected void updateItem(@Nullable Item item, boolean empty) {
                super.updateItem(item, empty);
                setText(null);
                setGraphic(null);
                if (item != null && !empty) {
                    drawing.accept(this, item);
                }
            }
        });
        if (width > 0) {
            column.setMinWidth(width);
            column.setMaxWidth(width);
        }
        table.getColumns().add(column);
    }

    private void drawName(Labeled cell, Item item) {
        cell.setText(model.isSearching() ? Formats.path(item.path()) : Formats.name(item.path()));
        cell.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        cell.setGraphic(FileIcons.of(item.path(), item.isFolder()));
    }

    private static void drawMark(Labeled cell, Item item) {
        if (item.mark() == Item.Mark.NONE) {
            return;
        }
        Label chip = Ui.label(Texts.of("mark", item.mark()), Css.CHIP);
        Tone tone = switch (item.mark()) {
            case ADDED -> Tone.GOOD;
            case REPLACED -> Tone.WAITING;
            case DELETED -> Tone.BAD;
            case MOVED, LABELLED, NONE -> Tone.BUSY;
        };
        if (item.queued()) {
            chip.setGraphic(new FontIcon(Feather.CLOCK));
            chip.setAccessibleText(Texts.get("files.queued", chip.getText()));
        }
        cell.setGraphic((item.queued() ? Tone.NEUTRAL : tone).on(chip));
    }

    private static String timeOf(Item item) {
        return item.isFolder() && item.stored() == null ? "" : Formats.time(item.modified());
    }

    private static Node placeholder(FilesViewModel.Emptiness reason) {
        return switch (reason) {
            case LOADING -> Ui.label(Texts.get("files.loading"), Css.MUTED);
            case FOLDER -> EmptyState.of(Feather.UPLOAD_CLOUD, "files.empty");
            case SEARCH -> EmptyState.of(Feather.SEARCH, "files.no-match");
            case UNSEEN -> EmptyState.of(Feather.CLOUD_OFF, "files.unseen");
            case UNREADABLE -> EmptyState.of(Feather.EYE_OFF, "files.unreadable");
        };
    }
}
