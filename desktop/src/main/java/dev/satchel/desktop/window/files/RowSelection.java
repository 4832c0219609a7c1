package dev.satchel.desktop.window.files;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.collections.ObservableList;
import javafx.collections.ObservableListBase;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableColumnBase;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import org.jspecify.annotations.Nullable;

/**
 * Selects whole rows of a table, with a bit for each. JavaFX's own model takes seconds to deselect 100,000 rows. Clear
 * it before the table's items change.
 */
final class RowSelection<T> extends TableView.TableViewSelectionModel<T> {
    private final BitSet rows = new BitSet();
    private final Selected<Integer> indices = new Selected<>(row -> row);
    private final Selected<T> items = new Selected<>(this::getModelItem);

    @SuppressWarnings("rawtypes") // As JavaFX declares it.
    private final Selected<TablePosition> cells = new Selected<>(row -> new TablePosition<>(getTableView(), row, null));

    private int @Nullable [] ordered;

    RowSelection(TableView<T> table) {
        super(table);
        setSelectionMode(SelectionMode.MULTIPLE);
    }

    @Override
    public ObservableList<Integer> getSelectedIndices() {
        return indices;
    }

    @Override
    public ObservableList<T> getSelectedItems() {
        return items;
    }

    @Override
    @SuppressWarnings("rawtypes")
    public ObservableList<TablePosition> getSelectedCells() {
        return cells;
    }

    @Override
    public boolean isEmpty() {
        return rows.isEmpty();
    }

    @Override
    public boolean isSelected(int row) {
        return row >= 0 && rows.get(row);
    }

    @Override
    public boolean isSelected(int row, TableColumn<T, ?> column) {
        return isSelected(row);
    }

    @Override
    public void select(int row) {
        selectRange(row, row + 1);
    }

    @Override
    public void select(int row, TableColumn<T, ?> column) {
        select(row);
    }

    @Override
    public void selectIndices(int row, int... more) {
        IntStream.of(more).filter(this::exists).forEach(rows::set);
        select(row);
    }

    /** From {@code start} toward {@code end}, which is left out, in either direction. */
    @Override
    public void selectRange(int start, int end) {
        int last = start < end ? end - 1 : end + 1;
        if (start != end && exists(start) && exists(last)) {
            rows.set(Math.min(start, last), Math.max(start, last) + 1);
            changed(last);
            focus(last);
        }
    }

    @Override
    public void selectRange(int first, TableColumnBase<T, ?> firstColumn, int last, TableColumnBase<T, ?> lastColumn) {
        selectRange(first, first <= last ? last + 1 : last - 1);
    }

    @Override
    public void selectAll() {
        if (getItemCount() > 0) {
            rows.set(0, getItemCount());
            changed(exists(getFocusedIndex()) ? getFocusedIndex() : 0);
        }
    }

    @Override
    public void clearAndSelect(int row) {
        if (exists(row)) {
            rows.clear();
            select(row);
        }
    }

    @Override
    public void clearAndSelect(int row, TableColumn<T, ?> column) {
        clearAndSelect(row);
    }

    @Override
    public void clearSelection() {
        rows.clear();
        changed(-1);
    }

    @Override
    public void clearSelection(int row) {
        if (isSelected(row)) {
            rows.clear(row);
            changed(isSelected(getSelectedIndex()) ? getSelectedIndex() : rows.length() - 1);
        }
    }

    @Override
    public void clearSelection(int row, TableColumn<T, ?> column) {
        clearSelection(row);
    }

    @Override
    public void selectAboveCell() {
        selectPrevious();
    }

    @Override
    public void selectBelowCell() {
        selectNext();
    }

    @Override
    public void selectLeftCell() {}

    @Override
    public void selectRightCell() {}

    /** The items that are selected now. It copies none, as the table's lists never change. */
    List<T> snapshot() {
        return Lists.transform(Ints.asList(ordered()), getTableView().getItems()::get);
    }

    private int[] ordered() {
        if (ordered == null) {
            ordered = rows.stream().toArray();
        }
        return ordered;
    }

    private boolean exists(int row) {
        return row >= 0 && row < getItemCount();
    }

    private void changed(int newest) {
        ordered = null;
        setSelectedIndex(newest);
        int position = newest < 0 ? -1 : rows.get(0, newest).cardinality();
        Stream.of(indices, items, cells).forEach(list -> list.tell(position));
    }

    /** A view of the selection. A change event names only the newest row, which is all that the table needs. */
    private final class Selected<E> extends ObservableListBase<E> {
        private final IntFunction<E> element;

        Selected(IntFunction<E> element) {
            this.element = element;
        }

        @Override
        public E get(int index) {
            return element.apply(ordered()[index]);
        }

        @Override
        public int size() {
            return ordered == null ? rows.cardinality() : ordered.length;
        }

        void tell(int position) {
            beginChange();
            if (position < 0) {
                nextUpdate(0);
            } else {
                nextAdd(position, position + 1);
            }
            endChange();
        }
    }
}
