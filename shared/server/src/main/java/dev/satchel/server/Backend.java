package dev.satchel.server;

import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.catalog.PostgresCatalog;
import dev.satchel.server.catalog.UpkeepTable;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.store.Disk;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.S3Store;
import dev.satchel.server.store.Scratch;
import dev.satchel.server.store.Store;
import dev.satchel.server.upkeep.Caretaker;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.time.Clock;
import java.util.UUID;

/** A catalog and the store that belongs to it, both open. */
record Backend(Catalog catalog, Store store, Scratch scratch) implements AutoCloseable {
    static final String CATALOG_FOLDER = "catalog";

    static Backend open(ServerOptions options) {
        try {
            DurableFiles.createFolders(options.data());
        } catch (IOException e) {
            throw LocalProblems.of(options.data(), e);
        }
        Scratch scratch = new Scratch(options.data().resolve("scratch"));
        Store store = storeOf(options, scratch);
        Catalog catalog = null;
        try {
            catalog = catalogOf(options);
            pair(catalog, store, options.clock());
            return new Backend(catalog, store, scratch);
        } catch (RuntimeException e) {
            // Closes what is open, with any failure of that suppressed on the first.
            try (store;
                    Catalog opened = catalog) {
                throw e;
            }
        }
    }

    Caretaker caretaker(ServerOptions options) {
        return new Caretaker(catalog, store, scratch, diskOf(options), options.settings(), options.clock());
    }

    @Override
    public void close() {
        try (store) {
            catalog.close();
        }
    }

    static Disk diskOf(ServerOptions options) {
        return new Disk(options.data(), options.settings().get(ServerSettings.FREE_SPACE));
    }

    private static Catalog catalogOf(ServerOptions options) {
        String url = options.catalog();
        Settings settings = options.settings();
        return url == null
                ? DerbyCatalog.open(options.data().resolve(CATALOG_FOLDER))
                : PostgresCatalog.open(
                        url,
                        settings.get(ServerSettings.CATALOG_PASSWORD),
                        settings.get(ServerSettings.CATALOG_CONNECTIONS));
    }

    private static Store storeOf(ServerOptions options, Scratch scratch) {
        String url = options.store();
        Settings settings = options.settings();
        return url == null
                ? new FolderStore(options.data().resolve("packs"))
                : new S3Store(
                        url,
                        settings.get(ServerSettings.STORE_ACCESS_KEY),
                        settings.get(ServerSettings.STORE_SECRET_KEY),
                        scratch);
    }

    /** Ties a new catalog and a new store to each other for good. Each step can be repeated, and raced. */
    private static void pair(Catalog catalog, Store store, Clock clock) {
        UpkeepTable.State state = catalog.read(tables -> tables.upkeep().state());
        if (state.catalog().isEmpty()) {
            String id = UUID.randomUUID().toString();
            state = catalog.write(tables -> {
                tables.upkeep().name(id, clock.instant());
                tables.revisions().name(id);
                return tables.upkeep().state();
            });
        }
        store.claim(state.catalog(), !state.hasStore());
        if (!state.hasStore()) {
            catalog.update(tables -> tables.upkeep().noteStore());
        }
    }
}
