package dev.satchel.testkit.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Event;
import dev.satchel.client.Outbox;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.WebDownload;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One client for a class, and for each test a site of its own behind a faulty link. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(120)
abstract class WebFixture {
    static final int MIB = 1 << 20;
    static final Duration PATIENCE = Duration.ofSeconds(60);

    TestClient client;
    MockSite site;
    FaultyLink link;
    FileTree local;

    @BeforeAll
    void openClient(@TempDir Path home) {
        client = TestClient.in(home, Map.of("outbox.private-copy", "false"));
    }

    @BeforeEach
    void startSite(@TempDir Path folder) {
        site = new MockSite();
        link = FaultyLink.to(site.uri());
        local = FileTree.at(folder);
    }

    @AfterEach
    void stopSite() {
        link.heal();
        client.inspector().unfinished().forEach(left -> client.outbox().rollBack(left.id()));
        link.close();
        site.close();
    }

    @AfterAll
    void closeClient() {
        client.close();
    }

    WebDownload from(String path) {
        return WebDownload.of(link.uri() + path, local.root());
    }

    TransactionId queue(WebDownload download) {
        return client.satchel().downloads().queue(download);
    }

    TransactionInfo get(WebDownload download) {
        return client.deliver(queue(download));
    }

    /** Delivers until an attempt has failed for want of a link. */
    void deliverUntilOffline(TransactionId id) {
        Cancellation stop = new Cancellation();
        try (Satchel.Subscription subscription = client.satchel().subscribe(event -> {
            if (event instanceof Event.Changed changed && changed.transaction().problem() != null) {
                stop.cancel();
            }
        })) {
            assertStopped(
                    client.outbox().deliver(id, Outbox.Patience.BRIEF, stop),
                    TransactionState.QUEUED,
                    ProblemCode.UNREACHABLE);
        }
    }

    static void assertDone(TransactionInfo transaction) {
        assertThat(transaction.state()).as("%s", transaction.problem()).isEqualTo(TransactionState.COMMITTED);
    }

    static void assertStopped(TransactionInfo transaction, TransactionState state, ProblemCode code) {
        assertThat(transaction.state()).as("%s", transaction.problem()).isEqualTo(state);
        assertThat(transaction.problem().code()).as("%s", transaction.problem()).isEqualTo(code);
    }
}
