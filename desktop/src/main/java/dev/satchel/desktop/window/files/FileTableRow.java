package dev.satchel.desktop.window.files;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.ui.FileDrops;
import javafx.css.PseudoClass;
import javafx.scene.control.TableRow;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseDragEvent;

/** A row of the table. It can be dragged onto a folder's row, which also takes files from the desktop. */
final class FileTableRow extends TableRow<Item> {
    private static final PseudoClass DELETED = PseudoClass.getPseudoClass("deleted");
    private static final PseudoClass TARGET = PseudoClass.getPseudoClass("drop-target");

    private final FileCommands commands;

    FileTableRow(FileCommands commands, OpenCommands openCommands, DropTarget dropTarget) {
        this.commands = commands;
        itemProperty()
                .addListener((property, before, item) ->
                        pseudoClassStateChanged(DELETED, item != null && item.mark() == Item.Mark.DELETED));
        setOnMouseClicked(event -> {
            if (isEmpty()) {
                getTableView().getSelectionModel().clearSelection();
            } else if (event.getButton() == MouseButton.PRIMARY && event.getClickCount() == 2) {
                openCommands.open(getItem());
            }
        });
        FileDrops.accept(
                this,
                this::isFolder,
                sources -> dropTarget.add(sources, getItem().path()));
        setOnDragDetected(event -> {
            if (!isEmpty() && commands.canArrange().get()) {
                startFullDrag();
            }
        });
        setOnMouseDragEntered(event -> pseudoClassStateChanged(TARGET, takesSelection(event)));
        setOnMouseDragExited(event -> pseudoClassStateChanged(TARGET, false));
        setOnMouseDragReleased(event -> {
            if (takesSelection(event)) {
                commands.move(commands.selected(), getItem().path());
            }
        });
    }

    private boolean isFolder() {
        return !isEmpty() && getItem().isFolder() && getItem().mark() != Item.Mark.DELETED;
    }

    private boolean takesSelection(MouseDragEvent event) {
        return event.getGestureSource() instanceof FileTableRow
                && isFolder()
                && !isSelected()
                && !commands.selected().isEmpty();
    }
}
