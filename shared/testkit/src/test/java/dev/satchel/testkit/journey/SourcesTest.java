package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.satchel.client.AddOptions;
import dev.satchel.client.AddReport;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;

class SourcesTest extends Journey {
    @Test
    void anOpenTransactionTakesASourceAsItIsAtCommit() {
        local.file("a", "at first");
        client.gather(adding("a"));
        local.file("a", "at the commit");

        assertCommitted(client.deliver(client.commit()));

        assertThat(filesHere()).isEqualTo("a=at the commit");
    }

    @Test
    void oneByteOverwrittenDuringTheUploadBlocksIt() {
        local.randomFile("big", 96 * MIB, seed);
        link.up().after(MIB, () -> overwriteOneByteKeepingTheTime(local.resolve("big")));

        TransactionInfo sent = client.send(adding("big"));

        assertStopped(sent, TransactionState.BLOCKED, ProblemCode.SOURCE_CHANGED);
        assertThat(sent.problem().message()).contains(local.resolve("big").toString());
        afterCommits(0);
    }

    @Test
    void theUserCanTakeTheNewVersionPointToANewPlaceOrDropAFile() throws IOException {
        local.file("changed", "old").file("moved", "moved").file("gone", "gone").file("sound", "sound");
        TransactionId id = client.queue(adding("changed", "moved", "gone", "sound"));
        local.file("changed", "newer");
        Files.move(local.resolve("moved"), local.resolve("elsewhere"));
        Files.delete(local.resolve("gone"));

        assertThat(client.deliver(id).state()).isEqualTo(TransactionState.BLOCKED);
        afterCommits(0);
        assertThat(client.inspector().sourceFaults(id))
                .extracting(fault -> fault.path().name(), SourceFault::missing)
                .containsExactly(tuple("changed", false), tuple("gone", true), tuple("moved", true));

        client.outbox()
                .mendSources(
                        id,
                        Map.of(
                                remote("changed"), new SourceRemedy.TakeNewVersion(),
                                remote("moved"), new SourceRemedy.Relocate(local.resolve("elsewhere")),
                                remote("gone"), new SourceRemedy.Drop()));

        assertCommitted(client.deliver(id));
        assertThat(filesHere()).isEqualTo("changed=newer moved=moved sound=sound");
    }

    @Test
    void anOfflineCommitOutlivesItsSourcesAndThenFreesItsCopy() throws IOException {
        local.file("card/small", "small").file("card/empty", "").file("card/big", FileTree.bytes(3 * MIB, seed));
        link.goOffline();
        TransactionInfo offline = client.send(adding("card"));
        assertStopped(offline, TransactionState.QUEUED, ProblemCode.UNREACHABLE);

        assertThat(client.outbox()
                        .keepPrivateCopy(offline.id(), Cancellation.never())
                        .privateCopy())
                .isEqualTo(TransactionInfo.PrivateCopy.KEPT);
        DurableFiles.deleteTree(local.resolve("card"));
        client.restart();
        link.heal();

        assertCommitted(client.deliver(offline.id()));
        afterCommits(1)
                .hasFile(at("card/small"), "small")
                .hasFile(at("card/empty"), "")
                .hasFile(at("card/big"), FileTree.bytes(3 * MIB, seed));
        assertThat(client.home().resolve("copies")).isEmptyDirectory();
    }

    @Test
    void aCopyThatWouldNotFitIsNotBegun() throws IOException {
        long tooMuch = Files.getFileStore(client.home()).getTotalSpace() + MIB;
        assumeTrue(tooMuch < Limits.FILE_BYTES && !OS.WINDOWS.isCurrentOs(), "It takes a sparse file");
        try (RandomAccessFile sparse =
                new RandomAccessFile(local.resolve("huge").toFile(), "rw")) {
            sparse.setLength(tooMuch);
        }
        link.goOffline();

        TransactionInfo kept = client.outbox().keepPrivateCopy(client.queue(adding("huge")), Cancellation.never());

        assertThat(kept.privateCopy()).isEqualTo(TransactionInfo.PrivateCopy.NO_ROOM);
        assertThat(kept.state()).isEqualTo(TransactionState.QUEUED);
    }

    @Test
    void anUnchangedFolderIsNotSentAgain() {
        local.randomFiles(20, 100_000, seed);
        assertCommitted(client.send(local.root(), here));
        int before = link.requests().size();

        assertCommitted(client.send(local.root(), here));

        assertThat(link.requests().stream().skip(before)).noneMatch(request -> request.pathEndsWith("/chunks"));
        server.assertThat().hasTree(at("local"), local);
    }

    @Test
    void onlyWhatDiffersIsGatheredWhenThatIsAskedFor() {
        local.file("sub/same", "same").file("sub/edited", "old").folder("empty");
        sendAged("sub/same");
        local.file("sub/edited", "newer").file("sub/new", "new");

        TransactionId id = client.queue(
                changes -> assertThat(addOnlyChanged(changes).unchanged()).isOne());

        assertThat(client.deliver(id).changes()).isEqualTo(2);
        server.assertThat().hasTree(at("local"), local);
    }

    @Test
    void aFileThatTheRemoteHasLostIsNotTakenForUnchanged() {
        local.file("sub/kept", "kept").file("sub/lost", "lost");
        sendAged("sub/kept", "sub/lost");
        server.rival().delete(at("local/sub/lost")).commit();

        client.gather(changes -> assertThat(addOnlyChanged(changes).unchanged()).isOne());
    }

    @Test
    void nothingIsTakenForUnchangedWhileTheRemoteCannotBeAsked() {
        local.file("sub/same", "same");
        sendAged("sub/same");
        link.goOffline();

        client.gather(changes -> assertThat(addOnlyChanged(changes).unchanged()).isZero());
    }

    @Test
    void anAddDoesNotWaitOutARemoteThatHasGoneSilent() {
        local.file("sub/same", "same");
        sendAged("sub/same");
        link.stall();
        long start = System.nanoTime();

        client.gather(changes -> assertThat(addOnlyChanged(changes).unchanged()).isZero());

        Duration silenceTimeout = Duration.ofSeconds(30);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(silenceTimeout.dividedBy(2));
    }

    @Test
    void aFileThatGoesAwayDuringAnAddIsNamed() {
        List<String> names =
                IntStream.range(0, 600).mapToObj(number -> "file" + number).toList();
        names.forEach(name -> local.file(name, ""));
        AddOptions deleting = new AddOptions(
                Metadata.NONE,
                List.of(),
                found -> names.forEach(name -> local.resolve(name).toFile().delete()));

        assertThatThrownBy(() ->
                        client.gather(changes -> changes.add(List.of(local.root()), RemotePath.of(here), deleting)))
                .hasMessageContainingAll(local.resolve("file").toString(), "went away");
    }

    /** Sends all local files. The stamp of one that has only just been written might not be trusted. */
    private void sendAged(String... names) {
        for (String name : names) {
            assertThat(local.resolve(name).toFile().setLastModified(1_700_000_000_000L))
                    .isTrue();
        }
        assertCommitted(client.send(local.root(), here));
    }

    private AddReport addOnlyChanged(Changes changes) {
        return changes.add(
                List.of(local.root()),
                RemotePath.of(here),
                new AddOptions(Metadata.NONE, List.of(), files -> {}, true));
    }

    private static void overwriteOneByteKeepingTheTime(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            FileTime modified = Files.getLastModifiedTime(file);
            channel.write(ByteBuffer.wrap(new byte[] {42}), 7);
            Files.setLastModifiedTime(file, modified);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
