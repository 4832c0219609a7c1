package dev.satchel.desktop.window;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.SystemHost;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javafx.application.Application;
import javafx.application.Platform;
import javafx.scene.image.Image;
import javafx.scene.text.Font;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the window. A process can do so once, as JavaFX starts only once. */
public final class WindowApplication {
    /** JavaFX's threads inherit this priority, so that drawing comes before transfers on a computer with few cores. */
    static final int PRIORITY = Thread.NORM_PRIORITY + 1;

    private static final Logger LOG = LoggerFactory.getLogger(WindowApplication.class);
    private static final java.util.logging.Logger JAVAFX_LOG = java.util.logging.Logger.getLogger("javafx");
    private static final AtomicReference<@Nullable Stage> SHOWN = new AtomicReference<>();

    private final CompletableFuture<Stage> stage;

    private WindowApplication(CompletableFuture<Stage> stage) {
        this.stage = stage;
    }

    /** Starts JavaFX on another thread, so that the journal can boot meanwhile. */
    @SuppressWarnings("ThreadPriorityCheck") // Only smoothness depends on it.
    public static WindowApplication prepare() {
        CompletableFuture<Stage> stage = new CompletableFuture<>();
        Thread starter = new Thread(() -> startToolkit(stage), "window-start");
        starter.setPriority(PRIORITY);
        starter.start();
        return new WindowApplication(stage);
    }

    /**
     * Shows the window, and delivers in the background until the user has closed it.
     *
     * @param program binds {@link Satchel} and {@link SettingsFile}
     * @param remote the one to show first
     */
    public void open(Injector program, RemoteAddress remote) {
        try {
            Stage ready = stage.join();
            Supplier<DesktopHost> host = () -> new SystemHost(ready, new Services().getHostServices());
            try (WindowParts parts = new WindowParts(program, remote, host)) {
                stage.thenComposeAsync(same -> show(parts, same), Platform::runLater)
                        .join();
            }
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            SHOWN.set(null);
            Platform.exit();
        }
    }

    /** Brings the window to the front, if it is open. Safe from any thread. */
    public static void raise() {
        Stage stage = SHOWN.get();
        if (stage != null) {
            Platform.runLater(() -> {
                stage.setIconified(false);
                stage.toFront();
                stage.requestFocus();
            });
        }
    }

    private static void startToolkit(CompletableFuture<Stage> stage) {
        // JavaFX warns when it is on the class path, which is where it is meant to be here.
        JAVAFX_LOG.setLevel(java.util.logging.Level.SEVERE);
        try {
            Platform.setImplicitExit(false);
            Platform.startup(() -> {
                Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> LOG.error("The window failed", e));
                stage.completeAsync(Stage::new, Runnable::run).join();
                // Loads the system's fonts early, as that is a slow part of the first frame.
                Font.getDefault();
            });
        } catch (RuntimeException | LinkageError e) {
            stage.completeExceptionally(e);
        }
    }

    private static CompletableFuture<Boolean> show(WindowParts parts, Stage stage) {
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        stage.setOnHidden(event -> closed.complete(true));
        stage.getIcons()
                .add(new Image(
                        requireNonNull(WindowApplication.class.getResource("icon.png"))
                                .toString(),
                        true));
        parts.show(stage);
        SHOWN.set(stage);
        LOG.info("The window is open");
        return closed;
    }

    /** JavaFX gives its host services only to an application. */
    private static final class Services extends Application {
        @Override
        public void start(Stage stage) {}
    }
}
