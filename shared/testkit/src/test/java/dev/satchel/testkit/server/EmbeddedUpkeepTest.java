package dev.satchel.testkit.server;

import dev.satchel.server.ServerOptions;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.Store;
import java.util.function.Consumer;

class EmbeddedUpkeepTest extends UpkeepContract {
    @Override
    ServerOptions backend(ServerOptions options, Consumer<Store> store) {
        store.accept(new FolderStore(options.data().resolve("packs")));
        return options;
    }
}
