package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.satchel.client.Changes;
import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Conflict.Reason;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.link.Fault;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConflictsTest extends Journey {
    @ParameterizedTest
    @CsvSource({
        "REPLACE, report.pdf=mine",
        "KEEP_BOTH, report (2).pdf=mine report.pdf=theirs",
        "SKIP, report.pdf=theirs"
    })
    void putAgainstPut(Decision decision, String outcome) {
        userHasSeen("report.pdf");
        server.rival().file(at("report.pdf"), "theirs").commit();
        local.file("report.pdf", "mine");

        TransactionId id = blocked(adding("report.pdf"), "report.pdf", Reason.CHANGED);

        assertThat(after(id, decision)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"REPLACE, a=mine", "KEEP_BOTH, a=mine", "SKIP, ''"})
    void editAgainstDelete(Decision decision, String outcome) {
        userHasSeen("a");
        server.rival().delete(at("a")).commit();
        local.file("a", "mine");

        assertThat(after(blocked(adding("a"), "a", Reason.GONE), decision)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"REPLACE, ''", "KEEP_BOTH, a=theirs", "SKIP, a=theirs"})
    void deleteAgainstEdit(Decision decision, String outcome) {
        userHasSeen("a");
        server.rival().file(at("a"), "theirs").commit();

        TransactionId id = blocked(changes -> changes.delete(remote("a")), "a", Reason.CHANGED);

        assertThat(after(id, decision)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"REPLACE, b=theirs", "KEEP_BOTH, b=theirs", "SKIP, a=theirs"})
    void moveAgainstEdit(Decision decision, String outcome) {
        userHasSeen("a");
        server.rival().file(at("a"), "theirs").commit();

        TransactionId id = blocked(changes -> changes.move(remote("a"), remote("b")), "a", Reason.CHANGED);

        assertThat(after(id, decision)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"REPLACE, a=mine", "KEEP_BOTH, a/inside=theirs a (2)=mine", "SKIP, a/inside=theirs"})
    void fileAgainstFolder(Decision decision, String outcome) {
        server.rival().file(at("a/inside"), "theirs").commit();
        local.file("a", "mine");

        assertThat(after(blocked(adding("a"), "a", Reason.OCCUPIED), decision)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"REPLACE, a/inside=mine", "KEEP_BOTH, a=theirs a (2)/inside=mine", "SKIP, a=theirs"})
    void folderAgainstFile(Decision decision, String outcome) {
        server.rival().file(at("a"), "theirs").commit();
        local.file("a/inside", "mine");

        assertThat(after(blocked(adding("a"), "a", Reason.OCCUPIED), decision)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"REPLACE, ''", "KEEP_BOTH, d/new=theirs", "SKIP, d/new=theirs"})
    void aDeletedFolderHasGainedAFile(Decision decision, String outcome) {
        userHasSeen("d/old");
        server.rival().file(at("d/new"), "theirs").commit();

        TransactionId id = blocked(changes -> changes.delete(remote("d")), "d/new", Reason.GAINED);

        assertThat(after(id, decision)).isEqualTo(outcome);
    }

    @Test
    void aFileNeverSeenIsAConflictOnlyIfItsContentDiffers() {
        server.rival().file(at("same"), "equal").file(at("other"), "theirs").commit();
        local.file("same", "equal").file("other", "mine");

        blocked(adding("same", "other"), "other", Reason.CHANGED);
    }

    @Test
    void listingAChangedFileDoesNotCountAsHavingItsContent() {
        local.file("a", "first");
        assertCommitted(client.send(adding("a")));
        server.rival().file(at("a"), "theirs").commit();
        client.browse(here);
        local.file("a", "mine");

        blocked(adding("a"), "a", Reason.CHANGED);
    }

    @Test
    void eachConflictIsNamedWithBothSidesAndDecidedByItself() {
        server.rival()
                .file(at("a"), "theirs")
                .file(at("b"), "theirs")
                .file(at("c"), "theirs")
                .commit();
        local.file("a", "mine").file("b", "mine").file("c", "mine").file("free", "mine");

        TransactionId id = client.send(adding("a", "b", "c", "free")).id();

        afterCommits(1).lacks(at("free"));
        assertThat(client.inspector().conflicts(id))
                .extracting(
                        dispute -> dispute.mine().bytes(),
                        dispute -> dispute.conflict().theirs().size())
                .containsExactly(tuple(4L, 6L), tuple(4L, 6L), tuple(4L, 6L));
        TransactionInfo partly =
                client.outbox().resolve(id, Map.of(remote("a"), Decision.REPLACE, remote("b"), Decision.SKIP));
        assertStopped(partly, TransactionState.BLOCKED, ProblemCode.CONFLICT);
        client.restart();
        assertThat(after(id, Decision.KEEP_BOTH)).isEqualTo("a=mine b=theirs c=theirs c (2)=mine free=mine");
        afterCommits(2);
    }

    @Test
    void contentIsNotSentAgainAfterADecision() {
        local.randomFile("big", 4 * MIB, seed);
        link.once(
                request -> request.pathEndsWith("/commit"),
                new Fault.Before(() -> server.rival().file(at("big"), "theirs").commit()));
        TransactionId id = blocked(adding("big"), "big", Reason.CHANGED);
        long sent = link.up().bytes();

        client.outbox().resolve(id, Decision.KEEP_BOTH);
        assertCommitted(client.deliver(id));

        afterCommits(2).hasFile(at("big (2)"), local.resolve("big"));
        assertThat(link.up().bytes() - sent).isLessThan(64 << 10);
    }

    @Test
    void aDecisionGivenBeforehandNeedsNoStop() {
        server.rival().file(at("a"), "theirs").file(at("a (2)"), "taken").commit();
        local.file("a", "mine");
        TransactionId id = client.queue(adding("a"));

        client.outbox().onConflict(id, Decision.KEEP_BOTH);

        assertCommitted(client.deliver(id));
        assertThat(filesHere()).isEqualTo("a=theirs a (2)=taken a (3)=mine");
    }

    @Test
    void replacingIsOfTheVersionShownAndNoLater() {
        server.rival().file(at("a"), "theirs").commit();
        local.file("a", "mine");
        TransactionId id = blocked(adding("a"), "a", Reason.CHANGED);
        server.rival().file(at("a"), "later").commit();

        client.outbox().resolve(id, Decision.REPLACE);

        assertStopped(client.deliver(id), TransactionState.BLOCKED, ProblemCode.CONFLICT);
        assertThat(filesHere()).isEqualTo("a=later");
    }

    private void userHasSeen(String path) {
        server.rival().file(at(path), "first").commit();
        client.browse(here);
    }

    private TransactionId blocked(Consumer<Changes> changes, String path, Reason reason) {
        TransactionInfo sent = client.send(changes);
        assertStopped(sent, TransactionState.BLOCKED, ProblemCode.CONFLICT);
        assertThat(client.inspector().conflicts(sent.id()))
                .extracting(
                        dispute -> dispute.conflict().path(),
                        dispute -> dispute.conflict().reason())
                .containsExactly(tuple(remote(path), reason));
        return sent.id();
    }

    private String after(TransactionId id, Decision decision) {
        client.outbox().resolve(id, decision);
        assertCommitted(client.deliver(id));
        return filesHere();
    }
}
