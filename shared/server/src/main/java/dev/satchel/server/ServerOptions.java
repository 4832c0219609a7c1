package dev.satchel.server;

import dev.satchel.server.config.ServerSettings;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.Settings;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Where a server keeps its data, and where it listens.
 *
 * @param data holds the catalog and the store unless they are elsewhere, and scratch files
 * @param port 0 for any free one
 * @param adminToken accepted as the user {@code admin} and never stored; if null, the first start makes one
 * @param catalog a PostgreSQL JDBC URL; null for Derby
 * @param store an {@code s3://} address; null for a folder
 */
public record ServerOptions(
        Path data,
        String host,
        int port,
        @Nullable String adminToken,
        @Nullable String catalog,
        @Nullable String store,
        Settings settings,
        Clock clock,
        NetworkExposure exposure) {

    /** An embedded catalog and store, on a free loopback port. */
    public static ServerOptions in(Path data) {
        return new ServerOptions(
                data, "127.0.0.1", 0, null, null, null, Settings.DEFAULTS, Clock.systemUTC(), NetworkExposure.LOCAL);
    }

    public ServerOptions withHost(String newHost) {
        return new ServerOptions(data, newHost, port, adminToken, catalog, store, settings, clock, exposure);
    }

    public ServerOptions withPort(int newPort) {
        return new ServerOptions(data, host, newPort, adminToken, catalog, store, settings, clock, exposure);
    }

    /** A blank token counts as none. */
    public ServerOptions withAdminToken(@Nullable String token) {
        String given = token == null || token.isBlank() ? null : token.strip();
        return new ServerOptions(data, host, port, given, catalog, store, settings, clock, exposure);
    }

    public ServerOptions withCatalog(@Nullable String url) {
        return new ServerOptions(data, host, port, adminToken, url, store, settings, clock, exposure);
    }

    public ServerOptions withStore(@Nullable String url) {
        return new ServerOptions(data, host, port, adminToken, catalog, url, settings, clock, exposure);
    }

    public ServerOptions withSettings(Settings newSettings) {
        return new ServerOptions(data, host, port, adminToken, catalog, store, newSettings, clock, exposure);
    }

    /** Takes the catalog and the store from the settings, where none has been given. */
    public ServerOptions orAsSet() {
        return withCatalog(orSet(catalog, ServerSettings.CATALOG)).withStore(orSet(store, ServerSettings.STORE));
    }

    public ServerOptions withClock(Clock newClock) {
        return new ServerOptions(data, host, port, adminToken, catalog, store, settings, newClock, exposure);
    }

    public ServerOptions withExposure(NetworkExposure newExposure) {
        return new ServerOptions(data, host, port, adminToken, catalog, store, settings, clock, newExposure);
    }

    /** Leaves out what may hold a secret. */
    @Override
    public String toString() {
        return "server on " + host + ":" + port + " with data in " + data;
    }

    private @Nullable String orSet(@Nullable String given, Setting<String> setting) {
        String set = settings.get(setting);
        return given != null || set.isEmpty() ? given : set;
    }
}
