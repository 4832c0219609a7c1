package dev.satchel.desktop.window.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Item;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Rival;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class FilesViewModelTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @Test
    void gatheredChangesShowInPlaceWithTheirMarks() {
        serve("kept", "old", "gone", "draft");
        FileCommands commands = models.get(FileCommands.class);
        FileTree local = FileTree.at(temp).file("draft", "better").file("new", "new");
        models.select("old");
        models.dialogs().willAnswer("renamed");
        commands.rename();
        models.select("gone");
        commands.delete();
        models.get(DropTarget.class).add(List.of(local.resolve("draft"), local.resolve("new")), models.folder());

        FilesViewModel files = models.get(FilesViewModel.class);

        models.until(() -> assertThat(files.items().get())
                .extracting(item -> item.path().name() + " " + item.mark())
                .containsExactly("draft REPLACED", "gone DELETED", "kept NONE", "new ADDED", "renamed MOVED"));
    }

    @Test
    void foldersComeFirstAndNumbersSortByValue() {
        serve("IMG_10", "img_9", "zoo/a", "a longer name");
        FilesViewModel files = models.get(FilesViewModel.class);
        awaitNames(files, "zoo", "a longer name", "img_9", "IMG_10");

        files.sortBy(new SortOrder(SortOrder.Column.SIZE, false));

        awaitNames(files, "zoo", "a longer name", "IMG_10", "img_9");
    }

    @Test
    void searchFindsWhatIsDeliveredAndWhatIsOnlyGathered() {
        serve("deep/down/Heron.jpg", "other");
        models.gather(changes -> changes.makeFolder(models.folder().child("herons")));
        FilesViewModel files = models.get(FilesViewModel.class);

        files.query().set("heron");

        awaitNames(files, "herons", "Heron.jpg");
    }

    @Test
    void offlineItListsTheCacheAndSaysHowOldThatIs() {
        serve("a");
        models.select();
        models.link().goOffline();

        FilesViewModel files = models.get(FilesViewModel.class);

        models.until(() -> assertThat(files.warning().get()).contains("offline", "as it was"));
        awaitNames(files, "a");
    }

    @Test
    void renamingToTheNameOfAFolderIsRefusedAndMovesNothing() {
        serve("a", "box/b");
        models.select("a");
        models.dialogs().willAnswer("box");

        models.get(FileCommands.class).rename();
        models.settle();

        assertThat(models.dialogs().problems().remove(0).message()).contains("Choose another name");
        assertThat(models.select("a")).extracting(Item::mark).containsExactly(Item.Mark.NONE);
    }

    @Test
    void openingAFileHandsACopyToTheSystemAndAsksFirstForAProgram() {
        serve("notes.txt", "setup.exe");
        OpenCommands opening = models.get(OpenCommands.class);

        opening.open(models.select("notes.txt").get(0));

        models.until(() -> assertThat(models.host().opened()).hasSize(1));
        assertThat(models.host().opened().get(0)).hasFileName("notes.txt").hasContent("notes.txt");
        assertThat(models.dialogs().said()).noneMatch(words -> words.contains("may be a program"));

        opening.open(models.select("setup.exe").get(0));

        assertThat(models.dialogs().said()).anyMatch(words -> words.contains("may be a program"));
    }

    @Test
    void aCopyNeverEndsInADotThatWindowsWouldDrop() {
        serve("setup.exe.");

        models.get(OpenCommands.class).open(models.select("setup.exe.").get(0));

        models.until(() -> assertThat(models.host().opened()).hasSize(1));
        assertThat(models.host().opened().get(0)).hasFileName("setup.exe_");
    }

    @Test
    void aRenamedFolderIsListedUnderItsNewNameOnceThatIsDelivered() {
        serve("box/a");
        models.select("box");
        models.dialogs().willAnswer("crate");
        models.get(FileCommands.class).rename();
        models.settle();
        FilesViewModel files = models.get(FilesViewModel.class);
        files.enter(models.select("crate").get(0));
        awaitNames(files, "a");

        models.await(models.commit(), TransactionState.COMMITTED);
        serve("crate/b");
        files.refresh();

        awaitNames(files, "a", "b");
    }

    private void serve(String... names) {
        Rival rival = models.server().rival();
        Stream.of(names).forEach(name -> rival.file(models.path(name), name));
        rival.commit();
    }

    private void awaitNames(FilesViewModel files, String... names) {
        models.until(() -> assertThat(files.items().get())
                .extracting(item -> item.path().name())
                .containsExactly(names));
    }
}
