package dev.satchel.testkit.server;

import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.PackStore;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBackendTest implements CatalogContract, StoreContract {
    private static Catalog catalog;

    @TempDir
    Path packs;

    @BeforeAll
    static void open(@TempDir Path data) {
        catalog = DerbyCatalog.open(data.resolve("catalog"));
    }

    @AfterAll
    static void close() {
        catalog.close();
    }

    @Override
    public Catalog catalog() {
        return catalog;
    }

    @Override
    public PackStore newStore() {
        return new FolderStore(packs);
    }
}
