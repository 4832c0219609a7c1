package dev.satchel.desktop.window;

import com.google.inject.Injector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.window.connect.FirstStart;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.PanelRegistry;
import dev.satchel.desktop.window.session.WindowEnlistments;
import dev.satchel.desktop.window.session.WindowEvents;
import dev.satchel.desktop.window.shell.WindowShell;
import dev.satchel.desktop.window.theme.WindowAppearance;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.SheetDialogs;
import dev.satchel.desktop.window.ui.UiThread;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.stage.Stage;

/** One window's objects, from before it is shown until after it has closed. */
public final class WindowParts implements AutoCloseable {
    private final Injector injector;

    /** Does I/O, so call it off the JavaFX thread. {@code host} is called later, on that thread. */
    public WindowParts(Injector program, RemoteAddress remote, Supplier<DesktopHost> host) {
        injector = program.createChildInjector(new WindowModule(), binder -> {
            binder.bind(UiThread.class).toInstance(Platform::runLater);
            binder.bind(Dialogs.class).to(SheetDialogs.class);
            binder.bind(DesktopHost.class)
                    .toProvider((Provider<DesktopHost>) host::get)
                    .in(Singleton.class);
            binder.bind(RemoteAddress.class).toInstance(remote);
            binder.bind(WindowShell.class);
        });
        injector.getInstance(CurrentRemote.class);
        injector.getInstance(WindowAppearance.class);
        injector.getInstance(FirstStart.class);
        injector.getInstance(PanelRegistry.class);
        injector.getInstance(Satchel.class).outbox().keepDelivering();
    }

    /** Call it on the JavaFX thread. */
    public void show(Stage stage) {
        injector.getInstance(WindowShell.class).show(stage);
    }

    public Injector injector() {
        return injector;
    }

    @Override
    public void close() {
        injector.getInstance(WindowEvents.class).close();
        injector.getInstance(BackgroundTasks.class).close();
        injector.getInstance(WindowEnlistments.class).close();
    }
}
