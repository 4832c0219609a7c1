package dev.satchel.testkit.download;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One server and one client for a whole class. Each test has a remote folder and a destination of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DownloadFixture {
    TestServer server;
    FaultyLink link;
    TestClient client;

    /** The name of this test's folder on the server. */
    String top;

    FileTree sources;
    FileTree out;
    private int tests;

    @BeforeAll
    void start(@TempDir Path folder) {
        server = TestServer.startIn(folder.resolve("server"), serverSettings());
        link = FaultyLink.to(server.uri());
        client = TestClient.in(folder.resolve("home")).using(link.uri(), server.token());
    }

    @BeforeEach
    void prepare(@TempDir Path folder) {
        link.heal();
        top = "set-" + ++tests;
        sources = FileTree.at(folder.resolve(top));
        out = FileTree.at(folder.resolve("out"));
    }

    @AfterAll
    void stop() {
        client.close();
        link.close();
        server.close();
    }

    Map<String, String> serverSettings() {
        return Map.of();
    }

    void sendSources() {
        assertThat(client.send(sources.root(), "").state()).isEqualTo(TransactionState.COMMITTED);
    }

    TransactionInfo get() {
        return client.get(top, out.root());
    }

    FileTree downloaded() {
        return new FileTree(out.resolve(top));
    }

    void assertArrivedWhole(TransactionInfo download) {
        assertThat(download.problem()).isNull();
        assertThat(download.state()).isEqualTo(TransactionState.COMMITTED);
        downloaded().assertSameAs(sources);
        assertThat(out.root().toFile().list()).containsExactly(top);
    }
}
