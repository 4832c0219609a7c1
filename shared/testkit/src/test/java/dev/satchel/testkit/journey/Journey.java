package dev.satchel.testkit.journey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Changes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.RemoteAssert;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * A client, a link and a server. Databases are slow to make, so a class's tests share the two ends. Each has its own
 * link, and so is a new remote to the client, its own folder on the server, and its own content.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class Journey {
    static final int MIB = 1 << 20;
    static final Duration PATIENCE = Duration.ofSeconds(90);

    TestServer server;
    TestClient client;
    FaultyLink link;
    FileTree local;
    Path downloads;
    String here;
    long seed;
    private long firstRevision;

    Map<String, String> clientSettings() {
        return Map.of();
    }

    void beforeStarting(Path data, Path home) {}

    @BeforeAll
    void startBothEnds(@TempDir Path folder) {
        beforeStarting(folder.resolve("data"), folder.resolve("home"));
        CompletableFuture<TestServer> starting =
                CompletableFuture.supplyAsync(() -> TestServer.startIn(folder.resolve("data")));
        client = TestClient.in(folder.resolve("home"), clientSettings());
        server = starting.join();
    }

    @BeforeEach
    void connect(@TempDir Path folder, TestInfo test) {
        seed = (test.getTestMethod().orElseThrow().getName() + test.getDisplayName()).hashCode();
        here = "test" + Long.toHexString(seed & 0xffffffffL);
        local = FileTree.at(folder.resolve("local"));
        downloads = folder.resolve("downloads");
        server.start();
        firstRevision = server.revision().number();
        link = FaultyLink.to(server.uri());
        client.using(link.uri(), server.token());
    }

    @AfterEach
    void disconnect() {
        link.heal();
        client.inspector().unfinished().forEach(left -> client.outbox().rollBack(left.id()));
        link.close();
    }

    @AfterAll
    void stopBothEnds() {
        client.close();
        server.close();
    }

    /** A path in this test's folder on the server. */
    String at(String path) {
        return here + "/" + path;
    }

    RemotePath remote(String path) {
        return RemotePath.of(at(path));
    }

    /** Asserts how many commits this test has made, and goes on to the newest. */
    RemoteAssert afterCommits(int count) {
        return server.assertThat().isAtRevision(firstRevision + count);
    }

    /** The small files in this test's folder on the server, as {@code a=text b/c=text}. */
    String filesHere() {
        Revision now = server.revision();
        return server.entries(now).values().stream()
                .filter(entry -> !entry.isFolder() && RemotePath.of(here).contains(entry.path()))
                .sorted(Comparator.comparing(Entry::path))
                .map(entry -> entry.path().relativeTo(RemotePath.of(here)) + "=" + textOf(entry, now))
                .collect(Collectors.joining(" "));
    }

    private String textOf(Entry file, Revision at) {
        try (InputStream content = server.open(file.path().toString(), at)) {
            return new String(content.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Puts local files in this test's folder. */
    Consumer<Changes> adding(String... names) {
        return changes -> changes.add(Stream.of(names).map(local::resolve).toList(), RemotePath.of(here));
    }

    static void assertCommitted(TransactionInfo transaction) {
        assertThat(transaction.state()).as("%s", transaction.problem()).isEqualTo(TransactionState.COMMITTED);
    }

    static void assertStopped(TransactionInfo transaction, TransactionState state, ProblemCode code) {
        assertThat(transaction.state()).as("%s", transaction.problem()).isEqualTo(state);
        assertThat(transaction.problem().code()).as("%s", transaction.problem()).isEqualTo(code);
    }
}
