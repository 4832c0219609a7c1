package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Browser;
import dev.satchel.client.Cancellation;
import dev.satchel.client.GatheredChange;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GatheringTest extends Journey {
    @Test
    void undoAndRedoOutlastARestart() {
        local.file("a", "a").file("b", "b");
        client.gather(adding("a"));
        TransactionId id = client.gather(adding("b"));

        client.restart().workspace().transactions().undo(id);
        assertThat(gathered(id)).containsExactly("PUT a");

        client.restart().workspace().transactions().redo(id);
        assertThat(gathered(id)).containsExactly("PUT a", "PUT b");
    }

    @Test
    void aGestureThatFailsUndoesOnlyItself() {
        local.file("a", "a").file("b", "b");
        TransactionId id = client.gather(adding("a"));

        assertThatThrownBy(() -> client.gather(adding("b").andThen(adding("missing"))))
                .hasMessageContaining("missing");

        assertThat(gathered(id)).containsExactly("PUT a");
    }

    @Test
    void aScanThatIsCancelledPartWayLeavesNothingOfItself() {
        TransactionId id = client.gather(changes -> changes.makeFolder(remote("kept")));
        IntStream.range(0, 3000).forEach(number -> local.file(number / 100 + "/" + number, ""));
        Cancellation cancellation = new Cancellation();
        AddOptions cancellingLate = new AddOptions(Metadata.NONE, List.of(), found -> {
            if (found >= 2500) {
                cancellation.cancel();
            }
        });

        assertThatThrownBy(() -> client.gather(unused -> client.workspace()
                        .changes("test", cancellation)
                        .add(List.of(local.root()), RemotePath.of(here), cancellingLate)))
                .hasMessageContaining("stopped");

        assertThat(gathered(id)).containsExactly("MAKE_FOLDER kept");
    }

    @Test
    void aChangeCanBeMovedToAnotherOpenTransaction() {
        local.file("a", "a").file("b", "b");
        TransactionId from = client.gather(adding("a", "b"));
        TransactionId to = client.workspace().open("Later");
        List<GatheredChange> b = client.workspace().gathering(from).changes().subList(1, 2);

        try (Scope<Receipt> scope = client.workspace().transactions().resume(to, "Move here")) {
            client.workspace().changes("test").adopt(b);
            scope.complete();
        }
        client.gather(changes -> changes.withdraw(b));
        client.restart();

        assertThat(gathered(from)).containsExactly("PUT a");
        assertThat(gathered(to)).containsExactly("PUT b");
    }

    @Test
    void gatheredChangesShowInPlaceOffline() {
        server.rival()
                .file(at("deleted"), "1")
                .file(at("moved"), "2")
                .file(at("plain"), "3")
                .file(at("replaced"), "4")
                .commit();
        client.browse(here);
        link.goOffline();
        local.file("added", "5").file("replaced", "6");

        TransactionId id = client.gather(adding("added", "replaced").andThen(changes -> {
            changes.delete(remote("deleted"));
            changes.move(remote("moved"), remote("moved here"));
        }));

        assertThat(browser().view(RemotePath.of(here), id).items())
                .extracting(item -> item.path().name() + " " + item.mark())
                .containsExactly(
                        "added ADDED", "deleted DELETED", "moved here MOVED", "plain NONE", "replaced REPLACED");
    }

    @Test
    void offlineTheCacheAnswersAndSaysSo() {
        server.rival()
                .file(at("a"), "1")
                .file(at("a "), "2")
                .file(at("gone"), "3")
                .file(at("sub/Ärger.txt"), "4")
                .commit();
        client.browse(here);
        server.rival().delete(at("gone")).commit();
        List<Entry> online = client.browse(here);
        link.goOffline();
        client.restart();

        List<Entry> offline = new ArrayList<>();
        Browser.Origin origin = browser().list(RemotePath.of(here), true, null, offline::add, Cancellation.never());

        assertThat(origin.cachedAt()).isNotNull();
        assertThat(offline).containsExactlyInAnyOrderElementsOf(online).hasSize(4);
        assertThat(browser().find("äRG", 10, Cancellation.never()).items())
                .extracting(Entry::path)
                .containsExactly(remote("sub/Ärger.txt"));
    }

    @Test
    void aFileReturnsToAnOldVersion() {
        Revision first = server.rival().file(at("a"), "first").commit().revision();
        server.rival().file(at("a"), "second").commit();

        assertCommitted(client.send(changes -> changes.restore(remote("a"), first)));

        assertThat(filesHere()).isEqualTo("a=first");
        assertThat(browser().versions(remote("a"), Cancellation.never())).hasSize(3);
    }

    @Test
    void aWholeRevisionIsUndone() {
        server.rival()
                .file(at("edited"), "1")
                .file(at("folder/deleted"), "2")
                .file(at("moved"), "3")
                .commit();
        String before = filesHere();
        Revision unwanted = server.rival()
                .file(at("edited"), "4")
                .delete(at("folder"))
                .move(at("moved"), at("away"))
                .file(at("new/file"), "5")
                .commit()
                .revision();

        assertCommitted(client.send(changes -> changes.revert(unwanted)));

        assertThat(filesHere()).isEqualTo(before);
        afterCommits(3).lacks(at("new"));
    }

    @Test
    void aFileIsReadForALookWithoutATransaction() {
        Revision first = server.rival().file(at("a"), "first").commit().revision();
        server.rival().file(at("a"), "second").commit();

        browser().read(remote("a"), null, local.resolve("now"), Cancellation.never());
        browser().read(remote("a"), first, local.resolve("then"), Cancellation.never());

        assertThat(local.resolve("now")).hasContent("second");
        assertThat(local.resolve("then")).hasContent("first");
        assertThat(local.contents()).hasSize(2);
    }

    private Browser browser() {
        return client.workspace().browser();
    }

    private List<String> gathered(TransactionId id) {
        return client.workspace().gathering(id).changes().stream()
                .map(gathered -> gathered.change().kind() + " "
                        + gathered.change().path().name())
                .toList();
    }
}
