package dev.satchel.client.gather.commit;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.Workspace;
import dev.satchel.client.config.ConfigModule;
import dev.satchel.client.facade.ClientModule;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.endpoints.Endpoint;

class QueuePlacementTest {
    /** A commit reads each layer, and a delivery each dependency, so these two counts are what one more costs. */
    @Test
    void commitsToOnePathLeaveOneLayerAndTwoDependenciesHoweverManyWait(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("log"), "text");
        RemoteAddress away =
                RemoteAddress.parse(folder.resolve("unmounted").toUri().toString());
        Injector client = Guice.createInjector(
                new ConfigModule(folder.resolve("home")),
                new ClientModule(folder.resolve("home")),
                binder -> binder.bind(EmbeddedServer.class).to(NoServer.class));
        List<TransactionId> queue = new ArrayList<>();
        try (Satchel satchel = client.getInstance(Satchel.class)) {
            Workspace workspace = satchel.workspace(away);
            for (int i = 0; i < 20; i++) {
                try (Scope<Receipt> scope = workspace.transactions().begin("Commit " + i)) {
                    workspace.changes("test").put(file, RemotePath.of("logs/log"));
                    queue.add(scope.transaction());
                    scope.complete();
                }
            }

            assertThat(client.getInstance(TransactionTable.class).queuedUploads(away))
                    .extracting(TransactionRow::id)
                    .containsExactly(queue.get(19));
            assertThat(client.getInstance(BlockTable.class).read(queue.get(19), BlockSection.DEPENDENCIES))
                    .containsExactly(queue.get(0), queue.get(18));
        }
    }

    static final class NoServer implements EmbeddedServer {
        @Override
        public Endpoint start() {
            throw new AssertionError("Nothing is delivered");
        }

        @Override
        public void close() {}
    }
}
