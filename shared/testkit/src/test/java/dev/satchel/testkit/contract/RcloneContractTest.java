package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.TransactionInfo;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("interop")
class RcloneContractTest extends RemoteContract {
    private static final String TOP = "not there yet";

    private DavServer server;

    @Override
    Subject start(Path folder) {
        server = DavServer.rclone(TOP);
        return server;
    }

    @Test
    void aFileThatTheServerDoesNotListOutlastsItsFolder() {
        Trial t = trial();
        t.given("seed", "folder/listed");
        new FileTree(server.served().resolve(TOP))
                .file(t.at("folder/notes.unlisted").toString(), "the only copy");
        assertThat(t.listing()).containsOnlyKeys("seed", "folder", "folder/listed");

        TransactionInfo sent = t.commit(changes -> changes.delete(t.at("folder")));

        t.assertFiles("seed", "seed");
        assertThat(server.contents(".satchel/removed/" + sent.id()).keySet())
                .anyMatch(path -> path.endsWith("-folder/notes.unlisted"));
    }
}
