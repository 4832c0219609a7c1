package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Saving, taking back, re-pointing and rolling back, with the card gone. */
class WaysOutTest extends CardJourney {
    @Test
    void aRollbackSavesLastCopiesAndSaysWhere() {
        local.file("still", "on its disk");
        newCard().file("a", "photo");
        client.gather(changes -> changes.add(
                List.of(local.resolve("still")),
                RemotePath.of(here),
                AddOptions.NONE.withCopy(AddOptions.Copy.ALWAYS)));
        client.gather(addingFromCard("a"));
        TransactionId id = client.commit();
        takeCardOut();

        client.outbox().rollBack(id);

        assertThat(savedFiles(id)).isEqualTo("a=photo");
        assertThat(client.inspector().remarks(id))
                .satisfiesExactly(
                        saved -> assertThat(saved)
                                .contains(client.inspector()
                                        .savedFolder(id)
                                        .orElseThrow()
                                        .toString()),
                        notSaved -> assertThat(notSaved).contains("no longer has a copy of " + local.resolve("still")));
        assertThat(copyOf(id)).doesNotExist();
    }

    @Test
    void savingReplacesNothingAndNamesWhatItCouldNotSave() {
        local.file("gone", "gone");
        client.gather(adding("gone"));
        TransactionId id = fromAWipedCard("a", "photo");
        Io.run(() -> Files.delete(local.resolve("gone")));
        FileTree.at(downloads).file(at("a"), "mine");

        client.outbox().save(id, downloads, Cancellation.never());
        SavedFiles again = client.outbox().save(id, downloads, Cancellation.never());

        assertThat(filesIn(downloads)).isEqualTo("a=mine a (2)=photo");
        assertThat(again.files()).isOne();
        assertThat(again.remarks()).singleElement().asString().contains("a (2)");
        assertThat(again.faults()).singleElement().asString().contains(at("gone"));
    }

    @Test
    void aCommitIsTakenBackUnderWhatWasBuiltOnIt() {
        server.rival().file(at("x"), "x").file(at("y"), "y").commit();
        client.browse(here);
        fromAWipedCard("a", "photo");
        client.gather(changes -> {
            changes.move(remote("x"), remote("spare"));
            changes.move(remote("y"), remote("x"));
            changes.move(remote("spare"), remote("y"));
        });
        TransactionId first = client.commit();
        TransactionId second = client.queue(changes -> changes.move(remote("a"), remote("b")));
        TransactionId open = client.gather(changes -> changes.move(remote("b"), remote("c")));

        assertThat(client.outbox().reopen(first)).isEqualTo(open);

        assertThat(client.inspector().get(second).state()).isEqualTo(TransactionState.ROLLED_BACK);
        assertThat(client.inspector().get(open).privateCopy()).isEqualTo(TransactionInfo.PrivateCopy.KEPT);
        assertCommitted(client.restart().deliver(client.commit()));
        afterCommits(2);
        assertThat(filesHere()).isEqualTo("c=photo x=y y=x");
        assertThat(copyOf(first)).doesNotExist();
        assertThat(client.inspector().savedFolder(first)).isEmpty();
    }

    @Test
    void aCommitThatTheServerHasAppliedIsNotTakenBack() {
        fromAWipedCard("a", "photo");
        TransactionId id = inDoubt(client.commit());

        assertThatThrownBy(() -> client.outbox().reopen(id)).hasMessageContaining("too late");

        assertCommitted(client.inspector().get(id));
        assertThat(client.inspector().unfinished()).isEmpty();
        afterCommits(1);
    }

    @Test
    void aTransactionGetsAnotherRemoteAndLeavesItsDecisionsBehind() {
        FileTree share = FileTree.at(downloads).file(at("a"), "theirs");
        fromAWipedCard("a", "photo");
        TransactionId id = client.commit();
        client.outbox().onConflict(id, Decision.REPLACE);

        client.outbox().retarget(id, RemoteAddress.parse(share.root().toUri().toString()));

        assertStopped(client.deliver(id), TransactionState.BLOCKED, ProblemCode.CONFLICT);
        client.outbox().retarget(id, client.workspace().address());
        assertCommitted(client.deliver(id));
        assertThat(filesIn(downloads)).isEqualTo("a=theirs");
        assertThat(filesHere()).isEqualTo("a=photo");
    }

    @Test
    void aCommitInDoubtLeavesADeadAddressAndSaysThatItMayHaveArrived() {
        fromAWipedCard("a", "photo");
        TransactionId id = inDoubt(client.commit());
        link.goOffline();

        client.outbox()
                .retarget(
                        id,
                        RemoteAddress.parse(
                                FileTree.at(downloads).root().toUri().toString()));

        assertCommitted(client.deliver(id));
        assertThat(filesIn(downloads)).isEqualTo("a=photo");
        assertThat(client.inspector().remarks(id))
                .singleElement()
                .asString()
                .contains("may also have arrived at " + link.uri());
    }

    @Test
    void aCorrectedAddressTakesAlongTransactionsAndTheVersionsThatAreHeld() {
        local.file("plan", "first");
        assertCommitted(client.send(adding("plan")));
        client.satchel().remotes().add(here, client.workspace().address());
        fromAWipedCard("a", "photo");
        TransactionId queued = client.commit();
        TransactionId open = fromAWipedCard("b", "more");
        server.rival().file(at("plan"), "theirs").commit();

        try (FaultyLink right = FaultyLink.to(server.uri())) {
            assertThat(client.outbox()
                            .correctAddress(
                                    here, RemoteAddress.parse(right.uri().toString())))
                    .extracting(TransactionInfo::id)
                    .containsExactlyInAnyOrder(queued, open);
            link.goOffline();
            client.using(right.uri(), server.token());

            assertThat(client.satchel().remotes().resolve(here))
                    .isEqualTo(client.workspace().address());
            assertCommitted(client.deliver(queued));
            assertCommitted(client.deliver(client.commit()));
            client.browse(here);
            local.file("plan", "edited");
            assertStopped(client.send(adding("plan")), TransactionState.BLOCKED, ProblemCode.CONFLICT);
        }
        assertThat(filesHere()).isEqualTo("a=photo b=more plan=theirs");
    }

    @Test
    void copiesThatTheJournalDoesNotKnowAreKeptAndRescued() {
        TransactionId id = fromAWipedCard("a", "photo");
        Path stray = client.home().resolve("copies/lost.copy");
        Io.run(() -> Files.copy(copyOf(id), stray));
        assertCommitted(client.deliver(client.commit()));

        client.outbox().tidy(Cancellation.never());

        assertThat(client.satchel().support().strayCopies()).containsExactly(stray);
        assertThat(client.satchel()
                        .support()
                        .rescue(downloads, Cancellation.never())
                        .faults())
                .isEmpty();
        assertThat(filesIn(downloads.resolve("lost"))).isEqualTo("a=photo");
        Io.run(() -> Files.delete(stray));
    }

    @Test
    void aLineOfCommitsToOnePathKeepsItsOrderWhenOneIsDropped() {
        List<TransactionId> queue = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            Path version = local.file("v" + i, "version " + i).resolve("v" + i);
            queue.add(client.queue(changes -> changes.put(version, remote("log"))));
        }

        client.outbox().rollBack(queue.get(4));
        client.outbox().resume(queue.get(5));
        client.outbox().onConflict(queue.get(5), Decision.REPLACE);

        assertCommitted(client.deliver(queue.get(5)));
        afterCommits(5).hasFile(at("log"), "version 5");
    }

    @Test
    void anAppendIsNeverDeliveredWithoutTheFileThatHasGoneElsewhere() {
        local.file("log", "head").file("tail", "tail");
        RemoteAddress share =
                RemoteAddress.parse(FileTree.at(downloads).root().toUri().toString());
        TransactionId head = client.queue(adding("log"));
        TransactionId tail = client.queue(changes -> changes.append(local.resolve("tail"), remote("log")));
        client.outbox().retarget(head, share);
        client.outbox().retarget(head, client.workspace().address());
        client.outbox().retarget(head, share);

        assertStopped(client.deliver(tail), TransactionState.BLOCKED, ProblemCode.CONFLICT);

        assertThat(filesIn(downloads)).isEqualTo("log=head");
        afterCommits(0);
    }

    @Test
    void commitsThatAreGivenAnotherRemoteInAnyOrderArriveInTheirOwn() {
        local.file("one", "one").file("two", "two");
        RemoteAddress share =
                RemoteAddress.parse(FileTree.at(downloads).root().toUri().toString());
        TransactionId first = client.queue(changes -> changes.put(local.resolve("one"), remote("f")));
        TransactionId second = client.queue(changes -> changes.put(local.resolve("two"), remote("f")));

        client.outbox().retarget(second, share);
        client.outbox().retarget(first, share);

        assertCommitted(client.deliver(second));
        assertThat(filesIn(downloads)).isEqualTo("f=two");
    }

    @Test
    void whatWasTakenOutOrRenamedSinceDoesNotUpsetACommitThatIsTakenBack() {
        local.file("new/a", "a").file("b", "b");
        TransactionId id = client.queue(adding("new", "b"));
        TransactionId open = client.gather(adding("b"));
        client.gather(
                changes -> changes.withdraw(client.workspace().gathering(open).changes()));
        client.gather(changes -> changes.move(remote("new"), remote("renamed")));

        client.outbox().reopen(id);

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("b=b renamed/a=a");
    }

    @Test
    void anOpenTransactionsFileIsSavedAsItIsNow() {
        local.file("f", "at first");
        TransactionId id = client.gather(adding("f"));
        local.file("f", "edited");

        client.outbox().save(id, downloads, Cancellation.never());

        assertThat(filesIn(downloads)).isEqualTo("f=edited");
    }

    private TransactionId fromAWipedCard(String name, String text) {
        newCard().file(name, text);
        TransactionId id = client.gather(addingFromCard(name));
        takeCardOut();
        return id;
    }

    /** The server commits it, and the client stops before it hears so. */
    private TransactionId inDoubt(TransactionId id) {
        Cancellation stop = new Cancellation();
        link.once(request -> request.pathEndsWith("/commit"), new Fault.After(stop::cancel));
        assertThat(client.outbox().deliver(id, Outbox.Patience.BRIEF, stop).state())
                .isEqualTo(TransactionState.COMMITTING);
        return id;
    }
}
