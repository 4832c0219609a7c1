package dev.satchel.server;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.Scratch;
import dev.satchel.server.store.Store;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.util.UUID;

/** A catalog and the store that belongs to it, both open. */
record Backend(Catalog catalog, Store store, Scratch scratch) implements AutoCloseable {
    static Backend open(ServerOptions options) {
        if (options.catalog() != null || options.store() != null) {
            throw ProblemCode.UNSUPPORTED.exception("This Satchel keeps a server's data only in a folder.");
        }
        try {
            DurableFiles.createFolders(options.data());
        } catch (IOException e) {
            throw LocalProblems.of(options.data(), e);
        }
        Catalog catalog = DerbyCatalog.open(options.data().resolve("catalog"));
        try {
            Store store = new FolderStore(options.data().resolve("packs"));
            store.claim(idOf(catalog));
            return new Backend(catalog, store, new Scratch(options.data().resolve("scratch")));
        } catch (RuntimeException e) {
            catalog.close();
            throw e;
        }
    }

    @Override
    public void close() {
        try (store) {
            catalog.close();
        }
    }

    private static String idOf(Catalog catalog) {
        String id = catalog.read(tables -> tables.revisions().repository().id());
        if (!id.isEmpty()) {
            return id;
        }
        return catalog.write(tables -> {
            tables.revisions().name(UUID.randomUUID().toString());
            return tables.revisions().repository().id();
        });
    }
}
