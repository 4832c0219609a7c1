package dev.satchel.desktop.window.remedy;

import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.ui.Action;
import dev.satchel.desktop.window.ui.Css;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.Sheets;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.desktop.window.ui.Ui;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Shows both sides of each conflict, and asks which to keep. */
final class ConflictSheet {
    private static final double ROW_HEIGHT = 26;
    private static final int ROWS_IN_SIGHT = 5;

    private final ConflictViewModel model;
    private final Sheets sheets;
    private @Nullable Sheet shown;

    @Inject
    ConflictSheet(ConflictViewModel model, Sheets sheets) {
        this.model = model;
        this.sheets = sheets;
    }

    void show(TransactionInfo blocked) {
        model.begin(blocked, this::show, this::close);
    }

    private void show(ConflictViewModel.Round round) {
        close();
        Questions<Clash, ConflictViewModel.Keep> questions = round.questions();
        ObservableValue<Clash> clash = questions.current();
        Sheet sheet = QuestionSheet.of(
                Texts.get("conflict.title"),
                questions,
                Clash::path,
                Ui.wrapped(Ui.label(clash.map(Clash::explanation))),
                new HBox(
                        12,
                        side(Feather.USER, Texts.get("conflict.mine"), clash.map(Clash::mine)),
                        side(Feather.SERVER, Texts.get("conflict.theirs", round.remote()), clash.map(Clash::theirs))),
                contents(clash.map(Clash::contents)),
                Ui.wrapped(Ui.label((Texts.get("conflict.both") + " " + round.forGood()).strip(), Css.CAPTION)),
                Tone.WAITING.on(Ui.remark(new SimpleStringProperty(round.published()), Css.BANNER)));
        for (ConflictViewModel.Keep keep : ConflictViewModel.Keep.values()) {
            String key = "conflict.keep-" + keep.name().toLowerCase(Locale.ROOT);
            sheet.button(new Action(key, () -> round.keep(keep)).button());
        }
        shown = sheet;
        sheets.show(sheet);
    }

    private void close() {
        if (shown != null) {
            shown.close();
        }
    }

    private static Region contents(ObservableValue<List<String>> lines) {
        ListView<String> list =
                Ui.list("conflict.contents.list", lines, ROW_HEIGHT, line -> Ui.row(0, Ui.label(line, Css.CAPTION)));
        list.prefHeightProperty().bind(lines.map(now -> Math.min(now.size(), ROWS_IN_SIGHT) * ROW_HEIGHT + 4));
        Label warning = Tone.WAITING.on(Ui.wrapped(
                Ui.label(lines.map(now -> Texts.get("conflict.contents", now.size())), Css.BANNER)));
        return Ui.shownWhen(lines.map(now -> !now.isEmpty()), new VBox(6, warning, list));
    }

    private static Region side(Ikon icon, String whose, ObservableValue<Clash.Side> side) {
        Label owner = Ui.label(whose, Css.CAPTION);
        owner.setGraphic(Ui.styled(new FontIcon(icon), "file-icon"));
        VBox card = Ui.growing(Ui.styled(new VBox(), Css.CARD, "side"));
        card.setPrefWidth(200);
        Ui.follow(side, now -> {
            card.getChildren().setAll(owner, Ui.wrapped(Ui.label(now.what(), Css.HEADING)));
            now.facts().forEach(fact -> card.getChildren().add(Ui.label(fact, Css.MUTED)));
        });
        return card;
    }
}
