package dev.satchel.desktop.window.files;

import atlantafx.base.theme.Styles;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The path from the remote's root to a folder, as a row of buttons. A deep path shows only its last folders. */
final class Breadcrumbs {
    private static final int MOST = 3;

    private Breadcrumbs() {}

    static HBox of(ObservableValue<RemotePath> folder, Consumer<RemotePath> chosen) {
        HBox row = Ui.styled(Ui.row(0), "crumbs");
        Ui.follow(folder, path -> {
            List<RemotePath> steps = new ArrayList<>();
            for (RemotePath step = path; !step.isRoot() && steps.size() < MOST; step = step.parent()) {
                steps.add(0, step);
            }
            row.getChildren().setAll(Ui.rigid(crumb(RemotePath.ROOT, path, chosen)));
            if (path.names().size() > MOST) {
                row.getChildren().addAll(new FontIcon(Feather.CHEVRON_RIGHT), new FontIcon(Feather.MORE_HORIZONTAL));
            }
            steps.forEach(
                    step -> row.getChildren().addAll(new FontIcon(Feather.CHEVRON_RIGHT), crumb(step, path, chosen)));
        });
        return row;
    }

    private static Button crumb(RemotePath step, RemotePath folder, Consumer<RemotePath> chosen) {
        Button crumb =
                Ui.styled(new Button(ValueFormats.name(step)), Styles.FLAT, step.equals(folder) ? "here" : "above");
        crumb.setMnemonicParsing(false);
        crumb.setAccessibleText(ValueFormats.path(step));
        crumb.setOnAction(event -> chosen.accept(step));
        return crumb;
    }
}
