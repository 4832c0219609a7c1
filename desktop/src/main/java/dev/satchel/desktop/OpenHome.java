package dev.satchel.desktop;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.satchel.client.Credentials;
import dev.satchel.client.Home;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.Satchel;
import dev.satchel.client.facade.EarlyJournal;
import dev.satchel.desktop.cli.CommandRunner;
import dev.satchel.desktop.cli.Exit;
import dev.satchel.desktop.cli.Services;
import dev.satchel.desktop.log.Logs;
import dev.satchel.desktop.owner.Glance;
import dev.satchel.desktop.owner.Invocation;
import dev.satchel.desktop.owner.Program;
import dev.satchel.desktop.owner.Stop;
import dev.satchel.desktop.owner.Streams;
import dev.satchel.desktop.window.Window;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import dev.satchel.storage.settings.SettingsFile;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The program while it owns a home. Its parts are wired by the first command that needs them. */
public final class OpenHome implements Program, Services {
    private final EarlyJournal journal;
    private @Nullable Injector injector;
    private boolean closed;

    public OpenHome(Home home) {
        Logs.toFolder(home.logs());
        this.journal = new EarlyJournal(home);
    }

    @Override
    public OptionalInt run(Invocation invocation, Streams streams, CompletionStage<Stop> stop) {
        try {
            reloadSettings();
        } catch (SatchelException e) {
            return OptionalInt.of(CommandRunner.report(e, invocation, streams));
        }
        return new CommandRunner(this).run(invocation, streams, stop);
    }

    @Override
    public int showWindow(Invocation invocation, Streams streams) {
        try {
            Window window = Window.prepare();
            Remotes remotes = get(Satchel.class).remotes();
            String chosen = Optional.ofNullable(
                            Glance.at(invocation.arguments()).remote())
                    .or(() -> invocation.variable("SATCHEL_REMOTE"))
                    .orElse(null);
            RemoteAddress remote = chosen == null ? remotes.current().address() : remotes.resolve(chosen);
            Credentials credentials = new Credentials(invocation.token().orElse(null), invocation.environment());
            try (Remotes.Offer offer = remotes.offer(remote, credentials)) {
                window.open(injector(), remote);
            }
            return Exit.DONE.code();
        } catch (RuntimeException | LinkageError e) {
            return CommandRunner.report(Display.explain(e), invocation, streams);
        }
    }

    @Override
    public void raiseWindow() {
        Window.raise();
    }

    @Override
    public <T> T get(Class<T> type) {
        // The doctor asks where the home is when nothing in it will open.
        return type == Home.class ? type.cast(journal.home()) : injector().getInstance(type);
    }

    @Override
    public synchronized void close() {
        closed = true;
        try (journal) {
            if (injector != null) {
                injector.getInstance(Satchel.class).close();
            }
        } finally {
            Logs.close();
        }
    }

    private synchronized Injector injector() {
        if (closed) {
            throw ProblemCode.CANCELLED.exception("Satchel is closing.");
        }
        if (injector == null) {
            Injector made = Guice.createInjector(new DesktopModule(journal));
            // In this order, a wrong setting is named before the journal is recovered.
            made.getInstance(Settings.class);
            made.getInstance(Satchel.class);
            injector = made;
        }
        return injector;
    }

    /** The file may have been edited while the window was open. */
    private synchronized void reloadSettings() {
        if (injector != null) {
            injector.getInstance(SettingsFile.class).reload();
        }
    }
}
