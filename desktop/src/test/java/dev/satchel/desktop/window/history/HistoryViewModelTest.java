package dev.satchel.desktop.window.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.message.MessageViewModel;
import dev.satchel.protocol.RemotePath;
import dev.satchel.testkit.FileTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class HistoryViewModelTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @Test
    void aCommitListsItsChangesAndCanBeUndone() {
        models.server()
                .rival()
                .file(models.path("a"), "one")
                .file(models.path("b"), "b")
                .commit();
        models.server()
                .rival()
                .file(models.path("a"), "two")
                .delete(models.path("b"))
                .file(models.path("c"), "c")
                .commit();
        CommitViewModel commit = newest();
        models.until(() -> assertThat(commit.effects().get())
                .extracting(effect -> effect.path().name() + " " + effect.mark())
                .containsExactly("a REPLACED", "b DELETED", "c ADDED"));

        commit.revert();
        models.await(models.commit(), TransactionState.COMMITTED);

        models.server()
                .assertThat()
                .hasFile(models.path("a"), "one")
                .hasFile(models.path("b"), "b")
                .lacks(models.path("c"));
    }

    @Test
    void undoingARevisionAsksBeforeItReplacesAGatheredFile(@TempDir Path temp) {
        models.server().rival().file(models.path("a"), "one").commit();
        models.server().rival().file(models.path("a"), "two").commit();
        Path mine = FileTree.at(temp).file("a", "mine").resolve("a");
        models.select("a");
        models.gather(changes -> changes.add(List.of(mine), models.folder()));

        newest().revert();
        models.settle();

        assertThat(models.dialogs().said()).first().asString().contains("Replace a gathered file?", mine.toString());
        models.await(models.commit(), TransactionState.COMMITTED);
        models.server().assertThat().hasFile(models.path("a"), "one");
    }

    @Test
    void restoringADeletedFileTakesItFromTheRevisionBefore() {
        models.server().rival().file(models.path("a"), "precious").commit();
        models.server().rival().delete(models.path("a")).commit();
        CommitViewModel commit = newest();
        models.until(() -> assertThat(commit.effects().get()).hasSize(1));

        commit.restore(commit.effects().get().get(0));
        models.await(models.commit(), TransactionState.COMMITTED);

        models.server().assertThat().hasFile(models.path("a"), "precious");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void sha256sumAcceptsAReceiptAndNoticesAChangedFile() throws Exception {
        FileTree sent = FileTree.at(temp.resolve(models.folder().name()))
                .file("plain", "1")
                .file("two words", "2")
                .file("é/ lead", "3")
                .folder("empty");
        models.gather(changes -> changes.add(List.of(sent.root()), RemotePath.ROOT));
        models.get(MessageViewModel.class).text().set("Two\nlines");
        models.await(models.commit(), TransactionState.COMMITTED);
        Path receipt = temp.resolve("receipt");
        models.host().willChoose(receipt);

        newest().saveReceipt();

        models.until(() -> assertThat(receipt).exists());
        assertThat(Files.readAllLines(receipt))
                .filteredOn(line -> !line.startsWith("#"))
                .hasSize(3);
        assertThat(check(receipt)).isZero();
        sent.file("plain", "changed");
        assertThat(check(receipt)).isOne();
    }

    private int check(Path receipt) throws Exception {
        return new ProcessBuilder("sha256sum", "--strict", "--status", "-c", receipt.toString())
                .directory(temp.toFile())
                .start()
                .waitFor();
    }

    private CommitViewModel newest() {
        HistoryViewModel history = models.get(HistoryViewModel.class);
        history.refresh();
        models.until(() -> assertThat(history.commits().get()).isNotEmpty());
        CommitViewModel commit = models.get(CommitViewModel.class);
        commit.commit().set(history.commits().get().get(0));
        return commit;
    }
}
