package dev.satchel.testkit.server;

import dev.satchel.server.ServerOptions;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.PackStore;
import java.util.function.Consumer;

class EmbeddedUpkeepTest extends UpkeepContract {
    @Override
    ServerOptions backend(ServerOptions options, Consumer<PackStore> store) {
        store.accept(new FolderStore(options.data().resolve("packs")));
        return options;
    }
}
