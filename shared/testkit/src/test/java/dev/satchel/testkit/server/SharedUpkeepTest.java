package dev.satchel.testkit.server;

import dev.satchel.server.ServerOptions;
import dev.satchel.server.store.PackStore;
import dev.satchel.server.store.S3Store;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;

@Tag("interop")
class SharedUpkeepTest extends UpkeepContract {
    @Override
    ServerOptions backend(ServerOptions options, Consumer<PackStore> store) {
        String address = S3Proxy.shared().newAddress();
        store.accept(new S3Store(
                address,
                S3Proxy.ACCESS_KEY,
                S3Proxy.SECRET_KEY,
                new ScratchFolder(options.data().resolve("scratch"))));
        return options.withCatalog(PostgreSql.shared().newCatalog()).withStore(address);
    }
}
