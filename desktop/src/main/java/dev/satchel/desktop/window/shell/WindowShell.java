package dev.satchel.desktop.window.shell;

import static java.util.Objects.requireNonNull;

import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.TransferActivity;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Sheet;
import dev.satchel.desktop.window.ui.SheetStack;
import dev.satchel.desktop.window.ui.Shortcuts;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.WindowListener;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import javafx.application.Platform;
import javafx.geometry.Rectangle2D;
import javafx.scene.Scene;
import javafx.scene.input.KeyEvent;
import javafx.stage.Screen;
import javafx.stage.Stage;

/** Puts the window on a stage, and asks before closing it while work is under way. */
public record WindowShell(
        MainView main,
        SheetStack sheets,
        Shortcuts shortcuts,
        TransferActivity transfers,
        List<WindowListener> listeners,
        GestureQueue gestures,
        BackgroundTasks background) {
    private static final String STYLESHEET = "/dev/satchel/desktop/window/window.css";
    private static final double LEAST_WIDTH = 1024;
    private static final double LEAST_HEIGHT = 700;

    private static final Duration AFTER_THE_START = Duration.ofSeconds(1);

    @Inject
    public WindowShell {}

    public void show(Stage stage) {
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        Scene scene = new Scene(sheets.over(main.root()));
        place(stage, screen);
        scene.getStylesheets()
                .add(requireNonNull(WindowShell.class.getResource(STYLESHEET)).toExternalForm());
        scene.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (!sheets.isShowing()) {
                shortcuts.handle(event);
            }
        });
        shortcuts.add(new UiAction("quit.verb", () -> quit(stage)).keys("Shortcut+Q", "Shortcut+W"));
        stage.setScene(scene);
        stage.setMinWidth(Math.min(LEAST_WIDTH, screen.getWidth()));
        stage.setMinHeight(Math.min(LEAST_HEIGHT, screen.getHeight()));
        stage.titleProperty()
                .bind(transfers
                        .headline()
                        .map(now -> now.isEmpty() ? Texts.get("window.title") : Texts.get("window.title.busy", now)));
        stage.setOnCloseRequest(event -> {
            event.consume();
            quit(stage);
        });
        stage.setOnHiding(event -> listeners.forEach(WindowListener::hiding));
        main.shown();
        stage.show();
        // With some X11 window managers, GTK drops the bounds of a window that is not shown yet.
        Platform.runLater(() -> place(stage, screen));
        listeners.forEach(WindowListener::shown);
        // Creates the outbox page early, as a commit switches to it just when the program is busiest.
        background.after(AFTER_THE_START, () -> main.prepare(WindowPage.OUTBOX));

        stage.focusedProperty().addListener((property, before, focused) -> {
            if (focused) {
                listeners.forEach(WindowListener::focused);
            }
        });
    }

    private static void place(Stage stage, Rectangle2D screen) {
        stage.setWidth(Math.min(1240, screen.getWidth()));
        stage.setHeight(Math.min(800, screen.getHeight()));
        stage.setX(screen.getMinX() + (screen.getWidth() - stage.getWidth()) / 2);
        stage.setY(screen.getMinY() + (screen.getHeight() - stage.getHeight()) / 2);
    }

    private void quit(Stage stage) {
        boolean adding = gestures.busy().get();
        if (!adding && !transfers.isUnderWay()) {
            stage.close();
            return;
        }
        Sheet sheet = new Sheet(Texts.get(adding ? "quit.adding.title" : "quit.title"))
                .text(Texts.get(adding ? "quit.adding.text" : "quit.text")
                        + (transfers.needsOriginals() ? " " + Texts.get("quit.originals") : ""))
                .dismiss("quit.stay");
        sheets.show(sheet.primary(new UiAction("quit.verb", stage::close).button()));
    }
}
