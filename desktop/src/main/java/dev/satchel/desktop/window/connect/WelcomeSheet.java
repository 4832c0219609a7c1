package dev.satchel.desktop.window.connect;

import dev.satchel.desktop.window.session.ConnectPrompts;
import dev.satchel.desktop.window.ui.EmptyState;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.WindowListener;
import jakarta.inject.Inject;
import javafx.scene.control.Button;
import javafx.scene.control.ContentDisplay;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;

/** At the first start, offers to use the embedded server or to connect to a remote. */
public record WelcomeSheet(FirstStart firstStart, ConnectPrompts connectPrompts, SheetStack sheets)
        implements WindowListener {

    @Inject
    public WelcomeSheet {}

    @Override
    public void shown() {
        if (!firstStart.isNow()) {
            return;
        }
        Sheet sheet = new Sheet(Texts.get("welcome.title")).width(600).onClose(firstStart::markWelcomed);
        Button embedded = choice("welcome.try", Feather.MONITOR, sheet::close);
        Button remote = choice("welcome.connect", Feather.SERVER, sheet.closing(connectPrompts::addRemote));
        sheets.show(sheet.text(Texts.get("welcome.text"))
                .content(new HBox(12, embedded, remote))
                .focus(embedded));
    }

    private static Button choice(String key, Ikon icon, Runnable chosen) {
        Button button = Ui.growing(new UiAction(key, chosen).button("way"));
        Region words = EmptyState.of(icon, Texts.get(key), Texts.get(key + ".text"));
        words.setPrefSize(250, 176);
        button.setGraphic(words);
        button.setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        button.setAccessibleHelp(Texts.get(key + ".text"));
        return button;
    }
}
