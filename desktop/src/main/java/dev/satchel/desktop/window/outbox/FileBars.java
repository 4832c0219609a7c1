package dev.satchel.desktop.window.outbox;

import atlantafx.base.theme.Styles;
import dev.satchel.client.Progress;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.ValueFormats;
import java.util.ArrayList;
import java.util.List;
import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** A bar for each file in flight. Rows are reused, and go only after a while unused, so that the card holds still. */
final class FileBars {
    private static final int MOST = 8;
    private static final int UPDATES_BEFORE_SHRINKING = 8;

    private record Row(HBox root, Label name, ProgressBar bar, Label amount) {}

    private final VBox root = Ui.styled(new VBox(), "file-bars");
    private final List<Row> rows = new ArrayList<>();

    private int updatesWithRoom;

    Region root() {
        return root;
    }

    void show(List<Progress.InFlight> files, boolean moving) {
        updatesWithRoom = files.size() < rows.size() ? updatesWithRoom + 1 : 0;
        if (!moving || updatesWithRoom > UPDATES_BEFORE_SHRINKING) {
            rows.clear();
            root.getChildren().clear();
        }
        while (rows.size() < Math.min(MOST, files.size())) {
            rows.add(newRow());
        }
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            row.root().setVisible(i < files.size());
            if (i < files.size()) {
                Progress.InFlight file = files.get(i);
                row.name().setText(ValueFormats.path(file.path()));
                row.bar().setAccessibleText(row.name().getText());
                row.bar().setProgress(file.bytes() < 0 ? -1 : (double) file.bytesDone() / Math.max(1, file.bytes()));
                row.amount().setText(ValueFormats.size(file.bytes() < 0 ? file.bytesDone() : file.bytes()));
            }
        }
        root.setVisible(!rows.isEmpty());
        root.setManaged(!rows.isEmpty());
    }

    private Row newRow() {
        Label name = Ui.growing(Ui.label("", StyleClasses.CAPTION));
        name.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
        ProgressBar bar = Ui.rigid(Ui.styled(new ProgressBar(0), Styles.SMALL, "file-bar"));
        bar.setPrefWidth(140);
        Label amount = Ui.rigid(Ui.label("", StyleClasses.CAPTION));
        amount.setPrefWidth(64);
        amount.setAlignment(Pos.CENTER_RIGHT);
        HBox row = Ui.row(10, name, bar, amount);
        root.getChildren().add(row);
        return new Row(row, name, bar, amount);
    }
}
