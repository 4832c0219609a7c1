package dev.satchel.testkit.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WebDecisionTest extends WebFixture {
    @BeforeEach
    void serveAFile() {
        site.on("/a.txt", MockSite.file("remote".getBytes(UTF_8), "\"1\""));
    }

    @Test
    void replacingAFolderDoesNotTakeAFileThatWasPutInItSince() {
        local.file("a.txt/shown", "local");
        TransactionInfo blocked = get(from("/a.txt"));
        local.file("a.txt/later", "the only copy");

        assertStopped(decide(blocked, Decision.REPLACE), TransactionState.BLOCKED, ProblemCode.CONFLICT);
        assertThat(local.resolve("a.txt/later")).hasContent("the only copy");

        assertDone(decide(blocked, Decision.REPLACE));
        assertThat(local.resolve("a.txt")).hasContent("remote");
    }

    @Test
    void theReceiptNamesWhatWasReallySaved() {
        local.file("a.txt", "local");

        assertThat(decide(get(from("/a.txt")), Decision.SKIP).receipt().message())
                .isEqualTo("nothing (a.txt left out)");
        assertThat(decide(get(from("/a.txt")), Decision.KEEP_BOTH).receipt().message())
                .isEqualTo("a (2).txt (a.txt saved as a (2).txt)");
    }

    private TransactionInfo decide(TransactionInfo blocked, Decision decision) {
        client.outbox().resolve(blocked.id(), decision);
        return client.deliver(blocked.id());
    }
}
