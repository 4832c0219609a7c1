package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Decision;
import dev.satchel.client.Displacement;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.Event;
import dev.satchel.client.Finding;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionInfo.PrivateCopy;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.Fault;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Cards that are swapped and wiped, and private copies that are damaged. */
class CustodyTest extends CardJourney {
    @Test
    void aCardIsCopiedWhenAddedAndMayThenLeave() {
        newCard().file("a", "photo").file("empty", "");

        client.gather(addingFromCard("empty"));
        TransactionId id = client.gather(addingFromCard("a"));
        assertThat(client.inspector().get(id).privateCopy()).isEqualTo(PrivateCopy.KEPT);
        takeCardOut();

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("a=photo empty=");
        assertThat(copyOf(id)).doesNotExist();
        assertThat(client.inspector().savedFolder(id)).isEmpty();
    }

    @Test
    void oneFileFromAFixedDiskMeansThatOriginalsAreNeededAndIsNamedIfItChanges() {
        newCard().file("a", "photo");
        local.file("notes", "at first");
        client.gather(addingFromCard("a"));
        TransactionId id = client.gather(adding("notes"));
        assertThat(client.inspector().get(id).privateCopy()).isEqualTo(PrivateCopy.NONE);

        local.file("notes", "edited since");
        assertCommitted(client.deliver(client.commit()));

        assertThat(filesHere()).isEqualTo("a=photo notes=edited since");
        assertThat(client.inspector().remarks(id))
                .singleElement()
                .asString()
                .contains("notes has changed since it was added");
    }

    @Test
    void anotherCardAtTheCommitStopsForADecisionAndBothCanArrive() {
        newCard().file("IMG.jpg", "first");
        TransactionId id = client.gather(addingFromCard("IMG.jpg"));
        newCard().file("IMG.jpg", "other");

        assertStopped(client.deliver(client.commit()), TransactionState.BLOCKED, ProblemCode.SOURCE_CHANGED);
        assertThat(client.inspector().sourceFaults(id))
                .extracting(SourceFault::copy)
                .containsExactly(SourceFault.Copy.SOUND);
        client.outbox().mendSources(id, Map.of(remote("IMG.jpg"), new SourceRemedy.KeepBoth()));

        assertCommitted(client.deliver(id));
        assertThat(filesHere()).isEqualTo("IMG (2).jpg=other IMG.jpg=first");
    }

    @Test
    void takingTheNewCardsFileSavesTheFirst() {
        newCard().file("IMG.jpg", "first");
        TransactionId id = client.gather(addingFromCard("IMG.jpg"));
        newCard().file("IMG.jpg", "other");
        client.commit();

        client.outbox().mendSources(id, Map.of(remote("IMG.jpg"), new SourceRemedy.TakeNewVersion()));

        assertCommitted(client.deliver(id));
        assertThat(filesHere()).isEqualTo("IMG.jpg=other");
        assertThat(savedFiles(id)).isEqualTo("IMG.jpg=first");
    }

    @Test
    void anotherCardIsAskedAboutEvenWithNoCopy() {
        newCard().file("IMG.jpg", "first");
        TransactionId id = client.gather(addingFromCard("IMG.jpg", AddOptions.NONE.withCopy(AddOptions.Copy.NEVER)));
        newCard().file("IMG.jpg", "the other");

        assertThatThrownBy(() -> client.gather(addingFromCard("IMG.jpg"))).isInstanceOf(DisplacementException.class);
        assertStopped(client.deliver(client.commit()), TransactionState.BLOCKED, ProblemCode.SOURCE_CHANGED);
        assertThatThrownBy(
                        () -> client.outbox().mendSources(id, Map.of(remote("IMG.jpg"), new SourceRemedy.KeepAdded())))
                .hasMessageContaining("no sound copy");
        afterCommits(0);
    }

    @Test
    void theSameCardPutInAgainIsNoQuestion() {
        newCard().file("IMG.jpg", "first");
        TransactionId id = client.gather(addingFromCard("IMG.jpg"));
        newCard().file("IMG.jpg", "first");
        client.gather(addingFromCard("IMG.jpg"));

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("IMG.jpg=first");
        assertThat(client.inspector().savedFolder(id)).isEmpty();
    }

    @Test
    void addingAnotherCardsFileAsksAndKeepsBothOnlyOnce() {
        newCard().file("IMG.jpg", "first");
        client.gather(addingFromCard("IMG.jpg"));
        newCard().file("IMG.jpg", "other");

        assertThatThrownBy(() -> client.gather(addingFromCard("IMG.jpg")))
                .isInstanceOfSatisfying(
                        DisplacementException.class,
                        e -> assertThat(e.displacements())
                                .extracting(Displacement::path, Displacement::lost)
                                .containsExactly(tuple(remote("IMG.jpg"), true)));
        client.gather(addingFromCard("IMG.jpg", AddOptions.NONE.withOnDisplace(Decision.KEEP_BOTH)));
        client.gather(addingFromCard("IMG.jpg", AddOptions.NONE.withOnDisplace(Decision.KEEP_BOTH)));

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("IMG (2).jpg=other IMG.jpg=first");
    }

    @Test
    void aFileThatWasSkippedWhenAddedIsNotAskedAboutAgain() {
        newCard().file("IMG.jpg", "first");
        client.gather(addingFromCard("IMG.jpg"));
        newCard().file("IMG.jpg", "other");

        client.gather(addingFromCard("IMG.jpg", AddOptions.NONE.withOnDisplace(Decision.SKIP)));

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("IMG.jpg=first");
    }

    @Test
    void aSecondCardDoesNotReplaceAQueuedOneForGood() {
        client.using(RemoteAddress.parse(FileTree.at(downloads).root().toUri().toString()), Credentials.NONE);
        newCard().file("IMG.jpg", "first");
        TransactionId first = client.queue(addingFromCard("IMG.jpg"));
        newCard().file("IMG.jpg", "other");

        assertThatThrownBy(() -> client.queue(addingFromCard("IMG.jpg"))).isInstanceOf(DisplacementException.class);
        assertCommitted(client.send(addingFromCard("IMG.jpg", AddOptions.NONE.withOnDisplace(Decision.REPLACE))));

        assertThat(filesIn(downloads)).isEqualTo("IMG.jpg=other");
        assertThat(savedFiles(first)).isEqualTo("IMG.jpg=first");

        for (int times = 0; times < 2; times++) {
            newCard().file("IMG.jpg", "third");
            assertCommitted(client.send(addingFromCard("IMG.jpg", AddOptions.NONE.withOnDisplace(Decision.KEEP_BOTH))));
        }
        assertThat(filesIn(downloads)).isEqualTo("IMG (2).jpg=third IMG.jpg=other");
    }

    @Test
    void aFileThatIsStillOnItsDiskIsDisplacedWithBothNamed() {
        local.file("one/a", "one").file("two/a", "two");
        client.gather(adding("one/a"));

        client.gather(changes -> assertThat(changes.add(List.of(local.resolve("two/a")), RemotePath.of(here))
                        .warnings())
                .singleElement()
                .asString()
                .contains(
                        local.resolve("one/a").toString(),
                        local.resolve("two/a").toString()));

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("a=two");
    }

    @Test
    void whatIsTakenOutOrSkippedIsSavedThoughItsCardIsStillIn() {
        newCard().file("kept", "1").file("removed", "2").file("skipped", "3");
        Stream.of("kept", "removed", "skipped").forEach(name -> client.gather(addingFromCard(name)));
        TransactionId id = client.gather(changes -> changes.delete(remote("removed")));
        server.rival().file(at("skipped"), "theirs").commit();

        client.outbox().onConflict(id, Decision.SKIP);
        assertCommitted(client.deliver(client.commit()));

        assertThat(filesHere()).isEqualTo("kept=1 skipped=theirs");
        assertThat(savedFiles(id)).isEqualTo("removed=2 skipped=3");
        assertThat(client.inspector().remarks(id)).anyMatch(remark -> remark.contains("skipped' was left out"));
    }

    @Test
    void theCopyFollowsAChangeIntoAnotherOpenTransaction() {
        newCard().file("a", "photo");
        TransactionId first = client.gather(addingFromCard("a"));
        takeCardOut();
        List<GatheredChange> moved = client.workspace().gathering(first).changes();

        TransactionId second = client.queue(changes -> changes.adopt(moved));
        client.outbox().rollBack(first);

        assertCommitted(client.deliver(second));
        assertThat(filesHere()).isEqualTo("a=photo");
        assertThat(copyOf(first)).doesNotExist();
    }

    @Test
    void theCopyHoldsWhatTheServerHasStagedToo() {
        local.file("card/a", "staged").file("card/b", "too");
        link.always(request -> request.pathEndsWith("/commit"), new Fault.Before(link::goOffline));
        TransactionId id = client.queue(adding("card"));
        Cancellation stop = new Cancellation();
        try (var listening = client.satchel().subscribe(event -> {
            if (event instanceof Event.Changed changed && changed.transaction().problem() != null) {
                stop.cancel();
            }
        })) {
            client.outbox().deliver(id, Outbox.Patience.BRIEF, stop);
        }

        assertThat(client.outbox().keepPrivateCopy(id, Cancellation.never()).privateCopy())
                .isEqualTo(PrivateCopy.KEPT);
        Io.run(() -> DurableFiles.deleteTree(local.resolve("card")));

        assertThat(client.outbox().save(id, downloads, Cancellation.never()).faults())
                .isEmpty();
        assertThat(filesIn(downloads)).isEqualTo("card/a=staged card/b=too");
    }

    @Test
    void aDamagedOrDeletedCopyGivesWayToItsSource() {
        local.randomFile("a", MIB, seed).file("b", "plain");
        TransactionId damaged = copied("a");
        TransactionId deleted = copied("b");
        flip(copyOf(damaged), 700_000);
        Io.run(() -> Files.delete(copyOf(deleted)));

        assertThat(client.inspector().get(deleted).privateCopy()).isEqualTo(PrivateCopy.NONE);
        assertCommitted(client.deliver(damaged));
        assertCommitted(client.deliver(deleted));
        afterCommits(2).hasFile(at("a"), local.resolve("a")).hasFile(at("b"), "plain");
    }

    @Test
    void aDamagedCopyIsMendedBeforeItIsCalledSafeAgain() {
        local.file("a", FileTree.bytes(MIB, seed));
        TransactionId id = copied("a");
        flip(copyOf(id), 700_000);

        assertThat(client.outbox().keepPrivateCopy(id, Cancellation.never()).privateCopy())
                .isEqualTo(PrivateCopy.KEPT);
        Io.run(() -> Files.delete(local.resolve("a")));

        assertCommitted(client.deliver(id));
        afterCommits(1).hasFile(at("a"), FileTree.bytes(MIB, seed));
    }

    @Test
    void aDamagedLastCopyIsNeverSentAndIsSaidToBeDamaged() {
        local.randomFile("a", MIB, seed);
        TransactionId id = copied("a");
        Io.run(() -> Files.delete(local.resolve("a")));
        flip(copyOf(id), 700_000);

        assertThat(client.satchel().support().examine(client.workspace().address(), Cancellation.never()))
                .anyMatch(finding ->
                        finding.check() == Finding.Check.COPIES && finding.verdict() == Finding.Verdict.FAILED);
        TransactionInfo blocked = client.deliver(id);
        assertStopped(blocked, TransactionState.BLOCKED, ProblemCode.SOURCE_MISSING);
        assertThat(blocked.problem().message()).contains("is damaged");
        assertThat(blocked.privateCopy()).isEqualTo(PrivateCopy.NONE);
        afterCommits(0);

        client.outbox().rollBack(id);
        assertThat(client.inspector().savedFolder(id).orElseThrow().resolve(at("a.damaged")))
                .hasSize(MIB);
    }

    @Test
    void aCopyIsKeptWhileItsFilesCannotBeSaved() {
        newCard().file("a", "photo");
        TransactionId id = client.gather(addingFromCard("a"));
        takeCardOut();
        Path inTheWay =
                FileTree.at(client.home()).file("saved/" + id, "in the way").resolve("saved/" + id);

        client.outbox().rollBack(id);
        assertThat(copyOf(id)).exists();
        assertThat(client.inspector().remarks(id)).singleElement().asString().contains("is kept", "doctor --rescue");

        Io.run(() -> Files.delete(inTheWay));
        client.outbox().tidy(Cancellation.never());
        assertThat(savedFiles(id)).isEqualTo("a=photo");
        assertThat(copyOf(id)).doesNotExist();
    }

    @Test
    void whoeverShowsThatTheCardMayGoHearsOfDamageToItsCopy() {
        newCard().randomFile("a", MIB, seed);
        TransactionId id = client.gather(addingFromCard("a"));
        flip(copyOf(id), 700_000);
        List<Event> heard = new CopyOnWriteArrayList<>();

        try (var listening = client.satchel().subscribe(heard::add)) {
            client.satchel().support().examine(client.workspace().address(), Cancellation.never());
        }

        assertThat(heard).contains(new Event.Gathered(client.workspace().address(), id));
        assertThat(client.inspector().get(id).privateCopy()).isEqualTo(PrivateCopy.NONE);
    }

    private TransactionId copied(String name) {
        TransactionId id = client.queue(adding(name));
        assertThat(client.outbox().keepPrivateCopy(id, Cancellation.never()).privateCopy())
                .isEqualTo(PrivateCopy.KEPT);
        return id;
    }
}
