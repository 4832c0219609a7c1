package dev.satchel.testkit.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Home;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.deliver.copy.CopyRescue;
import dev.satchel.client.start.Satchels;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a home whose journal and private copies are in format 2. Its cards are gone. The archive is never made again. */
class HomeFormatTwoTest {
    private static final String LONG =
            IntStream.range(0, 60_000).mapToObj(row -> row + ",north\n").collect(Collectors.joining());

    @TempDir
    Path folder;

    @BeforeEach
    void unpack() {
        FileTree.at(folder).unzip(getClass().getResourceAsStream("home-format-2.zip"));
    }

    @Test
    void theJournalDeliversEveryTransactionFromItsCopies() {
        try (TestServer server = TestServer.startIn(folder.resolve("data"));
                Satchel satchel = Satchels.open(folder.resolve("home"), new FormatOneTest.Embedding(server))) {
            List<TransactionInfo> waiting = satchel.inspector().unfinished();
            assertThat(waiting)
                    .extracting(info -> info.message() + ": " + info.state().text())
                    .containsExactly("Taken back: open", "Queued: queued", "Swapped: blocked");
            assertThat(satchel.inspector().verify()).isEmpty();

            var unused = satchel.workspace(RemoteAddress.EMBEDDED)
                    .transactions()
                    .commit(waiting.get(0).id());
            satchel.outbox()
                    .mendSources(
                            waiting.get(2).id(), Map.of(RemotePath.of("swapped.txt"), new SourceRemedy.KeepAdded()));
            waiting.forEach(info -> satchel.outbox().deliver(info.id(), Outbox.Patience.BRIEF, Cancellation.never()));

            server.assertThat()
                    .hasFile("long.csv", LONG)
                    .hasFile("swapped.txt", "first")
                    .hasFile("é.txt", "taken back");
            assertThat(folder.resolve("home/copies")).isEmptyDirectory();
        }
    }

    @Test
    void theCopiesAreReadWithNoJournal() {
        SavedFiles saved = CopyRescue.withoutJournal(
                new Home(folder.resolve("home")), folder.resolve("out"), Cancellation.never());

        assertThat(saved.faults()).isEmpty();
        assertThat(FileTree.at(saved.folder()).contents().values())
                .filteredOn(value -> !value.equals("folder"))
                .containsExactlyInAnyOrderElementsOf(Stream.of(LONG, "first", "taken back")
                        .map(text -> Sha256.of(text.getBytes(UTF_8)).toString())
                        .toList());
    }
}
