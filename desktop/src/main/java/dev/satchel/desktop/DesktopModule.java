package dev.satchel.desktop;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.client.Home;
import dev.satchel.client.config.ConfigModule;
import dev.satchel.client.facade.ClientModule;
import dev.satchel.client.facade.EarlyJournal;
import dev.satchel.desktop.window.WindowSettings;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Joins the client to the embedded server, in one home folder. */
public final class DesktopModule extends AbstractModule {
    private final Home home;
    private final ClientModule client;

    public DesktopModule(Path home) {
        this.home = new Home(home);
        this.client = new ClientModule(home);
    }

    DesktopModule(EarlyJournal journal) {
        this.home = journal.home();
        this.client = new ClientModule(journal);
    }

    @Override
    protected void configure() {
        install(new ConfigModule(
                home,
                Stream.concat(ServerSettings.ALL.stream(), WindowSettings.ALL.stream())
                        .toList()));
        install(client);
    }

    @Provides
    @Singleton
    EmbeddedServer embeddedServer(Settings settings) {
        return new HomeServer(home.folder().resolve("server"), settings);
    }
}
