package dev.satchel.desktop.window.gathering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.session.CopyStatus;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What is gathered is neither displaced nor discarded beyond what the user was asked. */
class GatheredFilesTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @Test
    void movingAFileOntoOneOfAnotherTransactionAsksFirst() {
        GestureQueue gestures = models.get(GestureQueue.class);
        gestures.name().set("Other");
        add("north/a.jpg");
        gestures.name().set(Workspace.DEFAULT_NAME);
        add("south/a.jpg");
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        models.until(() -> assertThat(panel.rows().get()).isNotEmpty());

        models.get(OpenTransactionsViewModel.class).moveTo("Other", panel.rows().get());
        models.settle();

        assertThat(models.dialogs().said())
                .singleElement()
                .asString()
                .contains(
                        "Replace a gathered file?", temp.resolve("north/a.jpg").toString());
        gestures.name().set("Other");
        models.await(models.commit(), TransactionState.COMMITTED);
        models.server().assertThat().hasFile(models.path("a.jpg"), "south/a.jpg");
    }

    @Test
    void aDiscardSparesWhatACommandHasGatheredSinceTheQuestion() {
        TransactionId id = add("a.jpg");
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        models.until(() -> assertThat(panel.total().getValue()).isEqualTo("1 change"));
        models.get(GestureQueue.class)
                .target()
                .record(
                        "command",
                        "Add",
                        Cancellation.never(),
                        changes -> changes.add(List.of(file("b.jpg")), models.folder()));

        panel.discard();
        models.settle();

        assertThat(models.dialogs().problems().remove(0).message()).startsWith("Nothing was discarded");
        assertThat(models.satchel().inspector().changes(id)).hasSize(2);
    }

    @Test
    void aDiscardSaysWhereItHasSavedALastCopy() throws IOException {
        TransactionId id = add("a.jpg");
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        models.satchel().outbox().keepPrivateCopy(id, Cancellation.never());
        models.until(
                () -> assertThat(panel.transaction().get().map(CopyStatus::of)).contains(CopyStatus.COPIED));
        Files.delete(temp.resolve("a.jpg"));

        panel.discard();

        models.until(() -> assertThat(models.host().opened()).hasSize(1));
        assertThat(models.host().opened().get(0).resolve(models.path("a.jpg"))).hasContent("a.jpg");
    }

    @Test
    void nobodyIsToldThatTheCardCanGoWhileMoreIsBeingAdded() {
        TransactionId id = add("a.jpg");
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        models.satchel().outbox().keepPrivateCopy(id, Cancellation.never());
        models.until(
                () -> assertThat(panel.transaction().get().map(CopyStatus::of)).contains(CopyStatus.COPIED));

        models.get(DropTarget.class).add(List.of(file("b.jpg")), models.folder());

        assertThat(panel.transaction().get()).isEmpty();
        models.until(
                () -> assertThat(panel.transaction().get().map(CopyStatus::of)).contains(CopyStatus.NEEDED));
    }

    private TransactionId add(String path) {
        return models.gather(changes -> changes.add(List.of(file(path)), models.folder()));
    }

    private Path file(String path) {
        return FileTree.at(temp).file(path, path).resolve(path);
    }
}
