package dev.satchel.desktop.window.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.remedy.BlockedRemedy;
import dev.satchel.desktop.window.session.ConnectPrompts;
import dev.satchel.desktop.window.session.CopyStatus;
import dev.satchel.desktop.window.session.RollbackWorkflow;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.link.Fault;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class RecoveryCommandsTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @Test
    void onceTheCopyIsTakenTheFilesCanBeSavedWithoutTheirOriginals() throws IOException {
        TransactionId id = gatherPhoto();
        assertThat(CopyStatus.of(info(id))).isEqualTo(CopyStatus.NEEDED);
        copyAndWipe(id);

        models.host().willChoose(temp.resolve("out"));
        models.get(CopyCommands.class).save(id);

        models.until(() -> assertThat(models.host().opened()).containsExactly(temp.resolve("out")));
        assertThat(temp.resolve("out").resolve(models.path("a.jpg"))).hasContent("photo");
        assertThat(models.dialogs().said()).anyMatch(words -> words.startsWith("The file has been saved"));
    }

    @Test
    void aFileThatCannotBeSavedIsNamed() throws IOException {
        TransactionId id = gatherPhoto();
        Files.delete(temp.resolve("a.jpg"));

        models.host().willChoose(temp.resolve("out"));
        models.get(CopyCommands.class).save(id);

        models.until(() -> assertThat(models.dialogs().said())
                .singleElement()
                .asString()
                .startsWith("1 file could not be saved whole")
                .contains("a.jpg"));
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "It needs a sparse file that is larger than the disk")
    void whereThereIsNoRoomTheCardMustStay() throws IOException {
        Path film = temp.resolve("film.mov");
        try (RandomAccessFile sparse = new RandomAccessFile(film.toFile(), "rw")) {
            sparse.setLength(Files.getFileStore(temp).getTotalSpace() + 1);
        }
        TransactionId id = models.gather(changes -> changes.add(List.of(film), models.folder()));

        models.get(CopyCommands.class).keepCopy(id);

        models.until(() -> assertThat(models.dialogs().said()).anyMatch(words -> words.contains("no room for a copy")));
        assertThat(CopyStatus.of(info(id))).isEqualTo(CopyStatus.NO_ROOM);
    }

    @Test
    void aRollbackSaysThatItSavesLastCopiesAndThenWhere() throws IOException {
        TransactionId id = gatherPhoto();
        copyAndWipe(id);
        models.link().goOffline();
        models.commit();

        models.get(RollbackWorkflow.class).offer(info(id), "Cancel?", "Cancel");

        models.until(() -> assertThat(models.host().opened()).hasSize(1));
        Path saved = models.host().opened().get(0);
        assertThat(saved.resolve(models.path("a.jpg"))).hasContent("photo");
        assertThat(models.dialogs().said())
                .anyMatch(words -> words.startsWith("Cancel?") && words.contains("only Satchel still holds"))
                .anyMatch(words -> words.contains(saved.toString()));
    }

    @Test
    void anAbortedUploadIsTakenBackAndCommittedAnew() {
        models.link().always(request -> request.pathEndsWith("/commit"), Fault.status(503));
        gatherPhoto();
        TransactionId id = models.commit();
        models.await(id, TransactionState.COMMITTING);
        models.satchel().workspace(models.address()).admin().abort(id.text(), Cancellation.never());
        models.link().heal();
        models.satchel().outbox().resume(id);
        TransactionInfo blocked = models.await(id, TransactionState.BLOCKED);
        assertThat(BlockedRemedy.of(blocked)).isEqualTo(BlockedRemedy.TAKE_BACK);

        models.get(RedirectCommands.class).takeBack(blocked);

        models.await(id, TransactionState.ROLLED_BACK);
        models.await(models.commit(), TransactionState.COMMITTED);
        models.server().assertThat().hasFile(models.path("a.jpg"), "photo");
    }

    @Test
    void aWaitingUploadIsSentToAnotherRemote() {
        FileTree share = FileTree.at(temp.resolve("share")).folder("empty");
        models.satchel()
                .remotes()
                .add("Share", RemoteAddress.parse(share.root().toUri().toString()));
        models.reopen(models.address());
        models.link().goOffline();
        gatherPhoto();
        TransactionId id = models.commit();

        models.dialogs().willAnswer("Share");
        models.get(RedirectCommands.class).retarget(info(id));

        models.await(id, TransactionState.COMMITTED);
        assertThat(share.resolve(models.path("a.jpg"))).hasContent("photo");
    }

    @Test
    void aCorrectedAddressTakesTheWindowAndTheUploadAlong() {
        Remotes.Named mistyped = new Remotes.Named("Share", models.address());
        models.satchel().remotes().add(mistyped.name(), mistyped.address());
        models.link().goOffline();
        gatherPhoto();
        TransactionId id = models.commit();
        FileTree share = FileTree.at(temp.resolve("share")).folder("empty");

        models.dialogs().willAnswer(share.root().toString());
        models.get(ConnectPrompts.class).correctAddress(mistyped);

        models.await(id, TransactionState.COMMITTED);
        assertThat(share.resolve(models.path("a.jpg"))).hasContent("photo");
        models.until(() -> assertThat(models.address()).isEqualTo(info(id).remote()));
        assertThat(models.dialogs().said()).anyMatch(words -> words.contains("1 transaction has followed"));
    }

    private TransactionId gatherPhoto() {
        Path photo = FileTree.at(temp).file("a.jpg", "photo").resolve("a.jpg");
        return models.gather(changes -> changes.add(List.of(photo), models.folder()));
    }

    private void copyAndWipe(TransactionId id) throws IOException {
        models.get(CopyCommands.class).keepCopy(id);
        models.until(() -> assertThat(models.dialogs().said()).contains(CopyStatus.COPIED.sentence()));
        Files.delete(temp.resolve("a.jpg"));
    }

    private TransactionInfo info(TransactionId id) {
        return models.satchel().inspector().get(id);
    }
}
