package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.link.SeenRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class MainJobTest extends Journey {
    @Test
    void aFolderComesBackIdentical() throws IOException {
        FileTree survey = FileTree.at(local.resolve("survey"))
                .randomFiles(150, 2 * MIB, seed)
                .file("empty.txt", "")
                .file("run.sh", "#!/bin/sh\n")
                .folder("nothing/here");
        Files.setPosixFilePermissions(survey.resolve("run.sh"), PosixFilePermissions.fromString("rwxr-xr-x"));

        assertCommitted(client.send(adding("survey")));
        assertCommitted(client.get(at("survey"), downloads));

        afterCommits(1).hasTree(at("survey"), survey);
        FileTree.at(downloads).assertSameAs(local);
    }

    @Test
    void componentsThatKnowNothingOfEachOtherMakeOneRevision() {
        local.file("photos/a.jpg", "a");
        Scope<Receipt> scope = client.workspace().transactions().begin("Site survey");
        try (scope) {
            adding("photos").accept(client.workspace().changes("uploads"));
            client.workspace().changes("labels").setMetadata(remote("photos"), Metadata.of("crew", "north"));
            scope.complete();
        }
        client.deliver(scope.transaction());

        assertThat(scope.receipt())
                .succeedsWithin(PATIENCE)
                .isEqualTo(server.log().get(0));
        assertThat(server.log().get(0).message()).isEqualTo("Site survey");
        afterCommits(1).hasFile(at("photos/a.jpg"), "a").hasLabel(at("photos"), "crew", "north");
    }

    @Test
    void whatIsGatheredOfflineInSeparateRunsArrivesAsOneRevision() {
        local.file("photos/a.jpg", "a").file("photos/b.jpg", "b");
        server.stop();

        client.gather(adding("photos"));
        client.restart().gather(changes -> changes.move(remote("photos/a.jpg"), remote("photos/north.jpg")));
        client.restart().gather(changes -> changes.setMetadata(remote("photos/b.jpg"), Metadata.of("crew", "north")));
        TransactionId id = client.restart().commit();
        assertStopped(client.deliver(id), TransactionState.QUEUED, ProblemCode.UNREACHABLE);
        assertThat(client.restart().inspector().unfinished())
                .extracting(TransactionInfo::id)
                .containsExactly(id);

        server.start();
        assertCommitted(client.deliver(id));
        afterCommits(1)
                .lacks(at("photos/a.jpg"))
                .hasFile(at("photos/north.jpg"), "a")
                .hasLabel(at("photos/b.jpg"), "crew", "north");
    }

    @Test
    void nothingLeavesBeforeCommitAndRollbackSendsNothing() {
        server.rival()
                .file(at("old.txt"), "old")
                .file(at("doomed.txt"), "doomed")
                .commit();
        local.file("a.txt", "private-content");
        link.up().capture();
        Consumer<Changes> everyKindOfChange = adding("a.txt").andThen(changes -> {
            changes.append(local.resolve("a.txt"), remote("old.txt"));
            changes.setMetadata(remote("old.txt"), Metadata.of("crew", "private-label"));
            changes.move(remote("old.txt"), remote("new.txt"));
            changes.delete(remote("doomed.txt"));
            changes.makeFolder(remote("folder"));
        });

        client.outbox().rollBack(client.gather(everyKindOfChange));
        client.outbox().tidy(Cancellation.never());
        client.gather(everyKindOfChange);

        assertThat(link.requests())
                .extracting(SeenRequest::target)
                .isSubsetOf(WireApi.INFO, WireApi.STAT, WireApi.LIST);
        assertThat(link.up().captured()).doesNotContain("private-content", "private-label");
        afterCommits(1);

        assertCommitted(client.deliver(client.commit()));
        assertThat(link.up().captured()).contains("private-content", "private-label");
        afterCommits(2).hasFile(at("new.txt"), "oldprivate-content").lacks(at("doomed.txt"));
    }

    @Test
    void aMissingFileIsNamedAndNothingGatheredIsLost() {
        local.file("a.txt", "a").file("b.txt", "b");
        client.gather(adding("a.txt"));

        assertThatThrownBy(() -> client.gather(adding("b.txt", "missing.txt")))
                .isInstanceOf(SatchelException.class)
                .hasMessageContaining("missing.txt");

        assertCommitted(client.deliver(client.commit()));
        afterCommits(1).hasFile(at("a.txt"), "a").lacks(at("b.txt"));
    }

    @Test
    void aWrongTokenBlocksUntilTheRightOneIsGiven() {
        local.file("a.txt", "a");
        TransactionInfo refused = client.using(link.uri(), "wrong-secret").send(adding("a.txt"));
        assertStopped(refused, TransactionState.BLOCKED, ProblemCode.UNAUTHORIZED);
        assertThat(refused.problem().message()).contains("token").doesNotContain("wrong-secret");

        assertCommitted(client.using(link.uri(), server.token()).deliver(refused.id()));
        afterCommits(1).hasFile(at("a.txt"), "a");
    }
}
