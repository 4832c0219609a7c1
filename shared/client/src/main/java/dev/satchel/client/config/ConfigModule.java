package dev.satchel.client.config;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.satchel.client.Home;
import dev.satchel.client.Remotes;
import dev.satchel.client.remotes.ThreadCredentials;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.Settings;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Binds {@link Settings}, {@link SettingsFile} and {@link Remotes} to the files of a home folder. */
public final class ConfigModule extends AbstractModule {
    private final Home home;
    private final List<Setting<?>> known = new ArrayList<>(ClientSettings.ALL);

    public ConfigModule(Path home) {
        this(new Home(home), List.of());
    }

    /** {@code more} are the keys that the program keeps in the same file, beside the client's. */
    public ConfigModule(Home home, List<Setting<?>> more) {
        this.home = home;
        known.addAll(more);
    }

    @Override
    protected void configure() {
        bind(Settings.class).to(SettingsFile.class);
    }

    @Provides
    @Singleton
    SettingsFile settings() {
        return SettingsFile.open(home.settings(), home.preset(), known);
    }

    @Provides
    @Singleton
    Remotes remotes(SettingsFile settings, ThreadCredentials threadCredentials) {
        return new ConfiguredRemotes(
                settings,
                new SecretStore(new SecretsFile(home.folder().resolve("secrets")), new SystemKeychain(), settings),
                threadCredentials);
    }
}
