package dev.satchel.desktop.window.drop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.outbox.OutboxSettings;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.session.CopyStatus;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class DropViewModelTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    private final List<DisplacementQuestion> asked = new ArrayList<>();

    @Test
    void aSecondFileOfTheSameNameIsAddedOnlyAsTheUserDecides() {
        drop("north/a.jpg", "north");
        drop("south/a.jpg", "south");
        assertThat(asked.get(0).displacements()).singleElement().satisfies(pair -> {
            assertThat(pair.gathered().path()).isEqualTo(temp.resolve("north/a.jpg"));
            assertThat(pair.added().path()).isEqualTo(temp.resolve("south/a.jpg"));
        });
        answer(Decision.KEEP_BOTH);
        drop("east/a.jpg", "east");
        answer(Decision.REPLACE);
        drop("west/a.jpg", "west");
        answer(Decision.SKIP);

        models.await(models.commit(), TransactionState.COMMITTED);
        models.server()
                .assertThat()
                .hasFile(models.path("a.jpg"), "east")
                .hasFile(models.path("a (2).jpg"), "south")
                .lacks(models.path("a (3).jpg"));
    }

    @Test
    void anAnswerDoesNotReplaceAFileThatWasGatheredAfterTheQuestion() {
        drop("north/a.jpg", "north");
        drop("south/a.jpg", "south");
        Path late = FileTree.at(temp).file("late/a.jpg", "late").resolve("late/a.jpg");
        models.gather(changes ->
                changes.add(List.of(late), models.folder(), AddOptions.NONE.withOnDisplace(Decision.REPLACE)));

        answer(Decision.REPLACE);

        assertThat(asked.get(0).displacements().get(0).gathered().path()).isEqualTo(late);
        models.await(models.commit(), TransactionState.COMMITTED);
        models.server().assertThat().hasFile(models.path("a.jpg"), "late");
    }

    @Test
    void anotherGestureThatWouldLoseAGatheredFileSaysSo() throws IOException {
        drop("north/a.jpg", "north");
        models.satchel()
                .outbox()
                .keepPrivateCopy(models.get(GestureQueue.class).target().open(), Cancellation.never());
        Files.delete(temp.resolve("north/a.jpg"));
        Path other = FileTree.at(temp).file("b.jpg", "other").resolve("b.jpg");

        models.gather(changes -> changes.put(other, models.folder().child("a.jpg")));

        assertThat(models.dialogs().problems().remove(0).message())
                .contains("a.jpg", "b.jpg", "Rename the gathered file");
    }

    @Test
    void filesFromACardAreCopiedWithProgressAndStoppingKeepsNoneOfThem() {
        FileTree card = FileTree.at(temp).randomFile("a.mov", 1 << 20, 1).randomFile("b.mov", 1 << 20, 2);
        SettingsFile settings = models.get(SettingsFile.class);
        settings.set(OutboxSettings.REMOVABLE_FOLDERS, temp.toString());
        try {
            DropViewModel model = models.get(DropViewModel.class);
            List<String> shown = new ArrayList<>();
            model.progress().addListener((property, before, now) -> shown.add(now.text()));
            model.add(List.of(card.resolve("a.mov")));
            models.settle();
            CompletableFuture<Boolean> stopped = new CompletableFuture<>();
            models.get(GestureQueue.class).apply(target -> stopped.join(), () -> {});
            model.add(List.of(card.resolve("b.mov")));
            model.cancel();
            stopped.complete(true);
            models.settle();

            assertThat(shown).contains("Copying, 1 MB of 1 MB");
            TransactionInfo open = models.satchel()
                    .inspector()
                    .get(models.get(GestureQueue.class).target().open());
            assertThat(open.changes()).isEqualTo(1);
            assertThat(CopyStatus.of(open)).isEqualTo(CopyStatus.COPIED);
        } finally {
            settings.remove(OutboxSettings.REMOVABLE_FOLDERS);
        }
    }

    private void drop(String path, String text) {
        DropViewModel model = models.get(DropViewModel.class);
        model.askWith(asked::add);
        model.add(List.of(FileTree.at(temp).file(path, text).resolve(path)));
        models.settle();
    }

    private void answer(Decision decision) {
        asked.remove(0).answer().accept(decision);
        models.settle();
    }
}
