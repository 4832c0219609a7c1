package dev.satchel.desktop.window.gathering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.drop.DropViewModel;
import dev.satchel.desktop.window.message.MessageViewModel;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class GatheringViewModelTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @Test
    void eachGestureIsOneStepOfUndoAndRedo() {
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        add("a", "b");
        add("c");
        awaitRows(panel, "Added", "a", "b", "c");

        panel.undo();
        awaitRows(panel, "Added", "a", "b");
        assertThat(panel.redoName().getValue()).isEqualTo("Add c");
        panel.undo();
        awaitRows(panel);
        panel.redo();

        awaitRows(panel, "Added", "a", "b");
        assertThat(panel.total().getValue()).isEqualTo("2 changes");
    }

    @Test
    void aLargeFolderTakesOneLineUntilOpenedAndOneChangeCanBeTakenOut() {
        FileTree local = FileTree.at(temp).file("survey/notes", "n");
        IntStream.range(0, 6).forEach(i -> local.file("survey/day 1/" + i, "x"));
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        models.get(DropTarget.class).add(List.of(local.resolve("survey")), models.folder());
        awaitRows(panel, "Added", "survey");
        assertThat(panel.rows().get().get(1).detail()).isEqualTo("7 items, 7 B");

        panel.toggle(panel.rows().get().get(1));
        awaitRows(panel, "Added", "survey", "day 1", "notes");
        panel.takeOut(List.of(panel.rows().get().get(3)));

        models.until(() -> assertThat(panel.total().getValue()).isEqualTo("6 changes"));
    }

    @Test
    void aCancelledDropLeavesTheRestAsItWas() {
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        add("kept");
        CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
        // Gestures run in order, so the scan cannot end before it is cancelled.
        models.get(GestureQueue.class).perform("test", "Wait", changes -> cancelled.join());

        models.get(DropTarget.class)
                .add(List.of(FileTree.at(temp).file("many/file", "").resolve("many")), models.folder());
        models.get(DropViewModel.class).cancel();
        cancelled.complete(true);

        models.settle();
        awaitRows(panel, "Added", "kept");
    }

    @Test
    void aFailedDropLeavesTheRestAsItWas() {
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        add("a");

        models.get(DropTarget.class)
                .add(List.of(FileTree.at(temp).file("b", "b").resolve("b"), temp.resolve("absent")), models.folder());
        models.settle();

        assertThat(models.dialogs().problems().remove(0).message()).contains("absent");
        awaitRows(panel, "Added", "a");
    }

    @Test
    void changesMoveToANamedTransactionWhichIsCommittedByItself() {
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        OpenTransactionsViewModel transactions = models.get(OpenTransactionsViewModel.class);
        add("now", "later");
        awaitRows(panel, "Added", "later", "now");

        models.dialogs().willAnswer("Urgent");
        transactions.moveToNew(List.of(panel.rows().get().get(2)));
        awaitRows(panel, "Added", "later");
        models.until(() -> assertThat(transactions.elsewhere().getValue()).contains("Urgent"));
        transactions.switchTo("Urgent");
        awaitRows(panel, "Added", "now");
        panel.commit();

        models.until(() ->
                models.server().assertThat().hasFile(models.path("now"), "now").lacks(models.path("later")));
        awaitRows(panel, "Added", "later");
    }

    @Test
    void aNewWindowTurnsToTheTransactionThatHoldsWorkWithItsMessageAndUndo() {
        models.get(GestureQueue.class).name().set("Friday");
        MessageViewModel message = models.get(MessageViewModel.class);
        add("a");
        message.text().set("Half done");
        message.save();

        models.reopen(models.address());

        OpenTransactionsViewModel transactions = models.get(OpenTransactionsViewModel.class);
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        awaitRows(panel, "Added", "a");
        assertThat(transactions.title().getValue()).isEqualTo("Friday");
        assertThat(panel.undoName().getValue()).isEqualTo("Add a");
        models.until(() ->
                assertThat(models.get(MessageViewModel.class).text().get()).isEqualTo("Half done"));
    }

    @Test
    void discardingAsksFirstAndLeavesNothing() {
        GatheringViewModel panel = models.get(GatheringViewModel.class);
        add("a", "b");
        awaitRows(panel, "Added", "a", "b");

        panel.discard();

        awaitRows(panel);
        assertThat(models.dialogs().said()).anyMatch(words -> words.startsWith("Discard these 2 changes?"));
        assertThat(models.satchel().inspector().unfinished()).isEmpty();
    }

    private void add(String... names) {
        FileTree local = FileTree.at(temp);
        models.get(DropTarget.class)
                .add(
                        Stream.of(names)
                                .map(name -> local.file(name, name).resolve(name))
                                .toList(),
                        models.folder());
        models.settle();
    }

    private void awaitRows(GatheringViewModel panel, String... titles) {
        models.until(() ->
                assertThat(panel.rows().get()).extracting(ChangeRow::title).containsExactly(titles));
    }
}
