package dev.satchel.server;

import dev.satchel.protocol.SatchelException;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.catalog.PostgresCatalog;
import dev.satchel.server.catalog.UpkeepTable;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.S3Store;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.upkeep.LocalUpkeep;
import dev.satchel.server.upkeep.StepGuard;
import dev.satchel.server.upkeep.StoreScrub;
import dev.satchel.server.upkeep.UpkeepSchedule;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A catalog and the store that belongs to it, both open. */
record ServerBackend(
        Catalog catalog, PackStore store, ScratchFolder scratch, StepGuard stepGuard, List<Runnable> onClose)
        implements AutoCloseable {
    static final String CATALOG_FOLDER = "catalog";

    private static final Logger LOG = LoggerFactory.getLogger(ServerBackend.class);
    private static final String STORE_FOLDER = "packs";
    private static final Duration STEP_INTERVAL = Duration.ofSeconds(1);

    /**
     * Opens the data for a server. Until it is closed, background threads run the {@link StepGuard} and the
     * {@link StoreScrub}.
     */
    static ServerBackend open(ServerOptions options) {
        DataFolder folder = new DataFolder(options.data());
        if (options.catalog() == null) {
            folder.requireNotMigrated();
        }
        ServerBackend backend = openIdle(options);
        try {
            backend.beginServing(options, folder);
            return backend;
        } catch (RuntimeException e) {
            try (backend) {
                throw e;
            }
        }
    }

    /** For work on the data with no server listening. */
    static ServerBackend openIdle(ServerOptions options) {
        try {
            DurableFiles.createFolders(options.data());
        } catch (IOException e) {
            throw LocalProblems.of(options.data(), e);
        }
        ScratchFolder scratch = new ScratchFolder(options.data().resolve("scratch"));
        PackStore store = storeOf(options, scratch);
        Catalog catalog = null;
        try {
            catalog = catalogOf(options);
            pair(catalog, store, options.clock());
            return new ServerBackend(
                    catalog,
                    store,
                    scratch,
                    new StepGuard(catalog, store, locationOf(options), options.clock()),
                    new ArrayList<>());
        } catch (RuntimeException e) {
            // Closes what is open, with any failure of that suppressed on the first.
            try (store;
                    Catalog opened = catalog) {
                throw e;
            }
        }
    }

    LocalUpkeep newUpkeep(ServerOptions options) {
        return new LocalUpkeep(
                catalog, store, stepGuard, scratch, diskOf(options), options.settings(), options.clock());
    }

    @Override
    public void close() {
        try (store;
                catalog) {
            onClose.forEach(Runnable::run);
        }
    }

    static ServerDisk diskOf(ServerOptions options) {
        return new ServerDisk(options.data(), options.settings().get(ServerSettings.FREE_SPACE));
    }

    private void beginServing(ServerOptions options, DataFolder folder) {
        if (!catalog.read(tables -> tables.progress().hasServed())) {
            catalog.update(tables -> tables.progress().noteServed());
        }
        boolean wasBackup = stepGuard.beginServing();
        if (options.catalog() == null && (wasBackup || folder.isUnservedBackup())) {
            LOG.warn(
                    "{}",
                    ServerData.tokenWarning(
                            catalog.read(tables -> tables.tokens().all())));
            folder.noteRestored();
        }
        Settings settings = options.settings();
        settings.get(ServerSettings.SCRUB_INTERVAL)
                .ifPresent(interval -> run(new UpkeepSchedule(
                        "scrub",
                        interval,
                        false,
                        new StoreScrub(
                                        catalog,
                                        store,
                                        options.clock(),
                                        interval,
                                        settings.get(ServerSettings.SCRUB_RATE))::run)));
        run(new UpkeepSchedule("step-check", STEP_INTERVAL, true, listener -> stepGuard.keepUp()));
        onClose.add(() -> {
            try {
                stepGuard.keepUp();
            } catch (SatchelException e) {
                LOG.warn("The store was not told of the last commits: {}", e.getMessage());
            }
        });
    }

    private void run(UpkeepSchedule schedule) {
        schedule.start();
        onClose.add(schedule::close);
    }

    /**
     * The path of an embedded catalog, by which {@link StepGuard} tells it from a copy. Empty if it is beside its
     * store, so that a data folder can be moved whole.
     */
    private static String locationOf(ServerOptions options) {
        if (options.catalog() != null) {
            return "";
        }
        try {
            Path catalog = options.data().resolve(CATALOG_FOLDER).toRealPath();
            boolean beside = options.store() == null
                    && catalog.resolveSibling(STORE_FOLDER)
                            .equals(options.data().resolve(STORE_FOLDER).toRealPath());
            return beside ? "" : catalog.toString();
        } catch (IOException e) {
            throw LocalProblems.of(options.data(), e);
        }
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

    private static PackStore storeOf(ServerOptions options, ScratchFolder scratch) {
        String url = options.store();
        Settings settings = options.settings();
        return url == null
                ? new FolderStore(options.data().resolve(STORE_FOLDER))
                : new S3Store(
                        url,
                        settings.get(ServerSettings.STORE_ACCESS_KEY),
                        settings.get(ServerSettings.STORE_SECRET_KEY),
                        scratch);
    }

    /**
     * Ties a new catalog and a new store to each other for good. Each step is safe to repeat, and for two servers to
     * run at once.
     */
    private static void pair(Catalog catalog, PackStore store, Clock clock) {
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
