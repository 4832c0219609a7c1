package dev.satchel.testkit.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Decision;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.client.start.Satchels;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.endpoints.Endpoint;

/**
 * Opens what the first release stored: a home, a server's data and a folder remote. The archive is never made again; a
 * later format brings a migration and an archive of its own.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FormatOneTest {
    private static final String SURVEY =
            IntStream.range(0, 120_000).mapToObj(row -> row + ",north\n").collect(joining());

    private Path folder;
    private TestServer server;

    @BeforeAll
    void unpack(@TempDir Path temporary) {
        folder = temporary;
        FileTree.at(folder).unzip(getClass().getResourceAsStream("format-1.zip"));
        server = TestServer.startIn(folder.resolve("data"));
    }

    @AfterAll
    void stop() {
        server.close();
    }

    @Test
    void theServerHasItsHistoryContentAndTokens() {
        ServerProbe reader =
                new ServerProbe(server.uri(), Io.get(() -> Files.readString(folder.resolve("reader.token"))));

        assertThat(reader.log())
                .extracting(Receipt::message)
                .endsWith("By the rival", "Label and rename", "First delivery");
        assertThat(reader.sha256("site/survey.csv", new Revision(1))).isEqualTo(Sha256.of(SURVEY.getBytes(UTF_8)));
        assertThat(reader.entries(new Revision(1)))
                .containsOnlyKeys("site", "site/empty", "site/é.txt", "site/survey.csv");
        assertThat(reader.entries(new Revision(2)).get("site/notes.txt").metadata())
                .isEqualTo(Metadata.of("crew", "north"));
        assertThat(server.running().upkeep().verify(false, UpkeepListener.NONE).faults())
                .isZero();
    }

    @Test
    void theJournalHasEveryTransactionAndDeliversThem() {
        try (Satchel satchel = Satchels.open(folder.resolve("home"), new Embedding(server))) {
            Inspector inspector = satchel.inspector();
            Workspace workspace = satchel.workspace(RemoteAddress.EMBEDDED);
            Map<String, TransactionId> ids =
                    inspector.all(10).stream().collect(toMap(TransactionInfo::message, TransactionInfo::id));
            assertThat(inspector.verify()).isEmpty();
            assertThat(satchel.remotes().resolve("office")).hasToString("https://files.example.org");
            assertThat(inspector.all(10))
                    .extracting(info -> info.message() + ": " + info.state().text())
                    .containsExactly(
                            "Still gathering: open",
                            "Builds on it: queued",
                            "Made offline: queued",
                            "In conflict: blocked",
                            "Label and rename: committed",
                            "First delivery: committed");
            assertThat(inspector.timeline(ids.get("First delivery"))).hasSize(5);
            assertThat(workspace.browser().view(RemotePath.of("site"), null).items())
                    .extracting(item -> item.path().name())
                    .containsExactly("card.txt", "empty", "notes.txt", "survey.csv");

            satchel.outbox().resolve(ids.get("In conflict"), Decision.KEEP_BOTH);
            assertThat(workspace.transactions().redo(ids.get("Still gathering")))
                    .contains("Undone");
            var unused = workspace.transactions().commit(ids.get("Still gathering"));
            for (TransactionInfo waiting : inspector.unfinished()) {
                TransactionInfo delivered =
                        satchel.outbox().deliver(waiting.id(), Outbox.Patience.BRIEF, Cancellation.never());
                assertThat(delivered.state()).as("%s", delivered).isEqualTo(TransactionState.COMMITTED);
            }
        }

        server.assertThat()
                .hasFile("disputed.txt", "theirs")
                .hasFile("disputed (2).txt", "mine")
                .hasFile("site/card.txt", "from a card")
                .hasLabel("site/card.txt", "card", "7")
                .hasFolder("kept")
                .hasFolder("undone");
    }

    @Test
    void aFolderRemoteHasItsLogAndMetadata(@TempDir Path home) {
        try (TestClient client = TestClient.in(home)
                .using(RemoteAddress.parse(folder.resolve("share").toUri().toString()), Credentials.NONE)) {
            assertThat(client.workspace()
                            .browser()
                            .log(null, 10, Cancellation.never())
                            .items())
                    .extracting(Receipt::message)
                    .containsExactly("To the share");
            assertThat(client.browse(""))
                    .extracting(entry -> entry.path().toString(), Entry::metadata)
                    .containsExactly(tuple("plain.txt", Metadata.of("crew", "south")));
        }
    }

    /** The journal knows its remote by address, and the embedded server's has no port in it. */
    record Embedding(TestServer server) implements EmbeddedServer {
        @Override
        public Endpoint start() {
            return new Endpoint(server.uri(), Credentials.of(server.token()));
        }

        @Override
        public void close() {}
    }
}
