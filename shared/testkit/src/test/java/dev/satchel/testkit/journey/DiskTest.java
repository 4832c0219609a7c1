package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.satchel.client.Changes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.disk.FaultyDisk;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A disk that fills or fails, at either end. */
class DiskTest extends Journey {
    private FaultyDisk serverDisk;
    private FaultyDisk homeDisk;

    @Override
    void beforeStarting(Path data, Path home) {
        serverDisk = FaultyDisk.under(data);
        homeDisk = FaultyDisk.under(home);
    }

    @AfterEach
    void healDisks() {
        serverDisk.heal();
        homeDisk.heal();
    }

    @AfterAll
    void removeDisks() {
        serverDisk.close();
        homeDisk.close();
    }

    @Test
    void aFullServerStopsAnUploadUntilThereIsRoom() {
        local.randomFile("big.bin", 6 * MIB, seed);
        serverDisk.fillAfter(2 * MIB);

        TransactionInfo stopped = client.send(adding("big.bin"));

        assertThat(stopped.problem().code()).isEqualTo(ProblemCode.REMOTE_FULL);
        assertThat(stopped.problem().message()).contains("server", "disk", "full");
        serverDisk.heal();
        afterCommits(0);
        assertCommitted(client.deliver(stopped.id()));
        afterCommits(1).hasFile(at("big.bin"), local.resolve("big.bin"));
    }

    @Test
    void aServerWhoseDiskFailsShowsNoOldRevisionAndRecoversWithoutARestart() {
        server.rival().file(at("earlier.txt"), here).commit();
        WireTransaction upload = new ProtocolClient(server.uri(), server.token())
                .begin()
                .create(at("a.txt"), at("a"))
                .stage();
        serverDisk.fail();

        for (Runnable request : List.<Runnable>of(upload::commitAsStaged, server::revision)) {
            assertThatThrownBy(request::run)
                    .isInstanceOfSatisfying(
                            SatchelException.class, e -> assertThat(e.code()).isEqualTo(ProblemCode.UNAVAILABLE));
        }

        serverDisk.heal();
        upload.commitAsStaged();
        afterCommits(2).hasFile(at("a.txt"), at("a"));
    }

    @Test
    void aFullDestinationStopsADownloadUntilThereIsRoom() {
        byte[] content = FileTree.bytes(6 * MIB, seed);
        server.rival().file(at("big.bin"), content).commit();
        try (FaultyDisk disk = FaultyDisk.under(downloads)) {
            disk.fillAfter(2 * MIB);

            TransactionInfo stopped = client.get(at("big.bin"), downloads);

            assertStopped(stopped, TransactionState.BLOCKED, ProblemCode.DISK_FULL);
            assertThat(stopped.problem().message()).contains(downloads.toString());
            assertThat(downloads.resolve("big.bin")).doesNotExist();
            disk.heal();
            assertCommitted(client.deliver(stopped.id()));
        }
        assertThat(FileTree.at(downloads).contents())
                .containsExactly(entry("big.bin", Sha256.of(content).toString()));
    }

    @Test
    void aDownloadThatWasReportedSurvivesAPowerCut() {
        local.randomFiles(20, MIB, seed);
        assertCommitted(client.send(local.root(), here));
        try (FaultyDisk disk = FaultyDisk.under(downloads)) {
            assertCommitted(client.get(at("local"), downloads));
            disk.cutPower();
        }
        assertThat(FileTree.at(downloads.resolve("local")).contents()).isEqualTo(local.contents());
    }

    @Test
    void aFullHomeRefusesAGestureAndKeepsTheEarlierOnes() {
        local.file("a.txt", "a");
        client.gather(adding("a.txt"));
        homeDisk.fillAfter(0);

        assertThatThrownBy(() -> client.gather(this::fillTheJournal))
                .isInstanceOf(SatchelException.class)
                .hasMessageContainingAll(client.home().toString(), "full");

        homeDisk.heal();
        assertCommitted(client.deliver(client.commit()));
        afterCommits(1).hasFile(at("a.txt"), "a").lacks(at("0"));
    }

    @Test
    void aHomeThatFailsAsTheReceiptComesStillCommitsOnce() {
        local.file("a.txt", here);
        link.once(request -> request.pathEndsWith("/commit"), new Fault.After(homeDisk::fail));
        TransactionId id = client.queue(adding("a.txt"));

        assertThatThrownBy(() -> client.deliver(id))
                .isInstanceOf(SatchelException.class)
                .hasMessageContaining(client.home().toString());

        homeDisk.heal();
        assertCommitted(client.deliver(id));
        afterCommits(1).hasFile(at("a.txt"), here);
    }

    private void fillTheJournal(Changes changes) {
        for (int i = 0; i < 100; i++) {
            changes.put(local.resolve("a.txt"), remote("" + i));
            changes.setMetadata(
                    remote("" + i), Metadata.of("noise", HexFormat.of().formatHex(FileTree.bytes(30_000, i))));
        }
    }
}
