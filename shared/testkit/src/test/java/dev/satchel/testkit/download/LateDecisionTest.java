package dev.satchel.testkit.download;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Decision;
import dev.satchel.client.Outbox;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.Io;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A decision covers what its conflict showed, and a download claims only what it brought. */
class LateDecisionTest extends DownloadFixture {
    @Test
    void replacingAFolderDoesNotTakeAFileThatWasPutInItSince() {
        server.rival().file(top + "/kind", "remote").commit();
        downloaded().file("kind/deep/shown", "local");
        TransactionInfo blocked = get();
        downloaded().file("kind/deep/later", "the only copy");

        assertThat(decide(blocked, Decision.REPLACE).problem().code()).isEqualTo(ProblemCode.CONFLICT);
        assertThat(downloaded().resolve("kind/deep/later")).hasContent("the only copy");

        assertThat(decide(blocked, Decision.REPLACE).state()).isEqualTo(TransactionState.COMMITTED);
        assertThat(downloaded().resolve("kind")).hasContent("remote");
    }

    @Test
    void norOneThatIsPutInItWhileTheReplacementIsFetched() {
        sources.randomFile("kind", 3 << 20, 1);
        sendSources();
        downloaded().file("kind/shown", "local");
        TransactionInfo blocked = get();
        link.down().after(1 << 20, () -> downloaded().file("kind/later", "the only copy"));

        assertThat(decide(blocked, Decision.REPLACE).problem().code()).isEqualTo(ProblemCode.CONFLICT);
        assertThat(downloaded().resolve("kind/later")).hasContent("the only copy");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Java gives no time of the last change there")
    void anEditThatKeepsSizeAndTimeIsAskedAboutAgain() throws IOException {
        server.rival().file(top + "/a", "remote").commit();
        Path file = downloaded().file("a", "local").resolve("a");
        FileTime time = Files.getLastModifiedTime(file);
        TransactionInfo blocked = get();
        Files.setLastModifiedTime(Files.writeString(file, "later"), time);

        assertThat(decide(blocked, Decision.REPLACE).problem().code()).isEqualTo(ProblemCode.CONFLICT);
        assertThat(file).hasContent("later");
    }

    @Test
    void whatIsSkippedOrSavedBesideIsNamedAndDoesNotCountAsHeld() {
        sources.file("skipped", "one").file("folder/inside", "one");
        sendSources();
        server.rival()
                .file(top + "/skipped", "theirs")
                .file(top + "/folder/inside", "theirs")
                .commit();
        downloaded().file("skipped", "local").file("folder", "a file in its way");
        TransactionInfo blocked = get();
        client.outbox()
                .resolve(
                        blocked.id(),
                        Map.of(
                                RemotePath.of(top + "/skipped"), Decision.SKIP,
                                RemotePath.of(top + "/folder"), Decision.KEEP_BOTH));

        assertThat(client.deliver(blocked.id()).receipt().message())
                .isEqualTo("Left out: '%s/skipped'. Saved '%s/folder' as 'folder (2)'.", top, top);

        sources.file("skipped", "mine, edited").file("folder/inside", "mine, edited");
        TransactionInfo upload = client.send(sources.root(), "");
        assertThat(client.inspector().conflicts(upload.id()))
                .extracting(dispute -> dispute.conflict().path().name())
                .containsExactlyInAnyOrder("skipped", "inside");
        client.outbox().rollBack(upload.id());
    }

    @Test
    void aStagedFileThatIsDeletedIsFetchedAgainAndNotClaimed() {
        sources.file("a", "remote")
                .file("b", "remote")
                .file("whole/c", "remote")
                .file("whole/d", "remote");
        sendSources();
        downloaded().folder("");
        TransactionId id = client.queueDownload(top, out.root());
        try (Crashes crashes = Crashes.whilePublishing(client, out.root())) {
            assertThat(crashes.strike(process -> client.outbox().deliver(id, Outbox.Patience.BRIEF, process)))
                    .isTrue();
        }
        String staging = out.root().toFile().list((folder, name) -> name.startsWith(StagingFolder.PREFIX))[0];
        Io.run(() -> Files.delete(out.resolve(staging + "/" + StagingFolder.TREE + "/" + top + "/whole/c")));

        assertArrivedWhole(client.deliver(id));
    }

    private TransactionInfo decide(TransactionInfo blocked, Decision decision) {
        client.outbox().resolve(blocked.id(), decision);
        return client.deliver(blocked.id());
    }

    @Test
    void aRollbackThatCannotFinishPublishingSaysWhereFilesMayBe() {
        sources.file("a", "remote").file("b", "remote");
        sendSources();
        downloaded().file("mine", "local");
        TransactionId id = client.queueDownload(top, out.root());
        try (Crashes crashes = Crashes.whilePublishing(client, out.root())) {
            crashes.strike(process -> client.outbox().deliver(id, Outbox.Patience.BRIEF, process));
        }
        downloaded().file("b", "written meanwhile");

        assertThat(client.outbox().rollBack(id).state()).isEqualTo(TransactionState.ROLLED_BACK);

        assertThat(downloaded().resolve("b")).hasContent("written meanwhile");
        assertThat(client.inspector().remarks(id))
                .singleElement()
                .asString()
                .contains(out.root().toString());
    }
}
